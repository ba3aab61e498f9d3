//! A figure as TikZ, in a file that compiles alone and can also be `\input`.

use std::io::{self, Write};

use crate::view::latex::{escape, opening};

use super::shapes::{Align, Drawing, Figure, Fill, Font, Outline, Page, Position, Shape};
use crate::engine::{Engine, Window};
use crate::view::document::{FormatWriter, TracedState, window};

/// A longer figure is split into pictures of about this height, between which a page can break.
const PAGE_HEIGHT: f64 = 860.0;

/// Compiled alone, each picture becomes a page of its own size.
const ALONE: &str = r"  \long\def\ccflpicture#1{\setbox0\hbox{#1}\hoffset-1in \voffset-1in
    \ifdefined\pdfpagewidth \pdfpagewidth\wd0 \pdfpageheight\ht0 \else \pagewidth\wd0 \pageheight\ht0 \fi
    \shipout\box0 }%
";

const INSIDE: &str = r"  \long\def\ccflpicture#1{\par\noindent{\setbox0\hbox{#1}%
    \ifdim\wd0>\linewidth \resizebox{\linewidth}{!}{\box0}\else\box0 \fi}\par}%
";

const PICTURE: &str = r"\ccflpicture{\begin{tikzpicture}[x=0.68pt, y=-0.68pt, line width=0.4pt,
  every node/.style={inner sep=0pt, font=\fontsize{8}{9}\selectfont, text height=5.6pt, text depth=1.6pt},
  small/.style={font=\fontsize{7}{8}\selectfont}, note/.style={font=\fontsize{7}{8}\selectfont\itshape},
  plain/.style={fill=white}, lifted/.style={fill=black!10}, active/.style={fill=black!25},
  link/.style={rounded corners=2pt}, firing/.style={-latex, line width=0.9pt}]";

#[derive(Default)]
pub struct Tikz {
    figure: Figure,
    has_begun: bool,
}

impl Tikz {
    fn page(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if !std::mem::replace(&mut self.has_begun, true) {
            begin(out)?;
        }
        let Page { shapes, left, right, height } = self.figure.take_page();
        draw(&shapes, [left, -4.0, right + 4.0, height + 4.0], out)
    }
}

fn begin(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r"% Compile this file with pdflatex, or \input it in a document that loads tikz.")?;
    writeln!(out, "{}", opening(r"\usepackage{tikz}", ALONE, INSIDE))
}

fn draw(shapes: &[Shape], [left, top, right, bottom]: [f64; 4], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PICTURE}")?;
    writeln!(out, r"\useasboundingbox {} rectangle {};", pair((left, top)), pair((right, bottom)))?;
    shapes.iter().try_for_each(|shape| writeln!(out, "{};", command(shape)))?;
    writeln!(out, r"\end{{tikzpicture}}}}%")
}

/// A whole file with one drawing.
pub fn picture(drawing: Drawing, out: &mut dyn Write) -> io::Result<()> {
    begin(out)?;
    draw(&drawing.shapes, drawing.bounds, out)?;
    writeln!(out, r"\ccflend")
}

impl FormatWriter for Tikz {
    fn window(&self, _: &dyn Engine) -> Window {
        window(48, 40, 80)
    }

    fn state(&mut self, state: &TracedState, out: &mut dyn Write) -> io::Result<()> {
        if self.figure.height > PAGE_HEIGHT {
            self.page(out)?;
        }
        self.figure.add(state);
        Ok(())
    }

    fn finish(&mut self, goes_on: bool, out: &mut dyn Write) -> io::Result<()> {
        if goes_on {
            self.figure.trail_off();
        }
        self.page(out)?;
        writeln!(out, r"\ccflend")
    }
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Membrane { outline, fill, is_dashed } => {
            let fill = match fill {
                Fill::White => "plain",
                Fill::Light => "lifted",
                Fill::Dark => "active",
            };
            format!(r"\draw[{fill}{}] {}", if *is_dashed { ", dashed" } else { "" }, geometry(outline))
        }
        Shape::Label { at, text, align, font } => {
            let anchor = match align {
                Align::Start => "west",
                Align::Middle => "center",
                Align::End => "east",
            };
            let font = match font {
                Font::Normal => "",
                Font::Small => ", small",
                Font::Italic => ", note",
            };
            format!(r"\node[anchor={anchor}{font}] at {} {{{}}}", pair(*at), escape(text))
        }
        Shape::Link { points, directed } => {
            let points: Vec<_> = points.iter().map(|&point| pair(point)).collect();
            format!(r"\draw[link{}] {}", if *directed { ", -stealth" } else { "" }, points.join(" -- "))
        }
        Shape::Curve { points, pen } => {
            let style = pen.map(|pen| format!("thick, {}", ["solid", "dashed", "dotted", "dashdotted"][pen % 4]));
            let points: Vec<_> = points.iter().map(|&point| pair(point)).collect();
            format!("\\draw[{}] {}", style.unwrap_or_default(), points.join("\n  -- "))
        }
        Shape::Step { from, to } => format!(r"\draw[firing] {} -- {}", pair(*from), pair(*to)),
    }
}

fn geometry(&Outline { centre: (x, y), radii: (across, down), rounding }: &Outline) -> String {
    match rounding {
        None => format!("{} ellipse ({across:.1} and {down:.1})", pair((x, y))),
        Some(radius) => {
            let (first, second) = (pair((x - across, y - down)), pair((x + across, y + down)));
            format!("[rounded corners={:.1}pt] {first} rectangle {second}", radius * 0.68)
        }
    }
}

fn pair((x, y): Position) -> String {
    format!("({x:.1},{y:.1})")
}
