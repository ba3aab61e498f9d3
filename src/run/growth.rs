//! How a cost grows with the size of the problem.

/// A name, and the logarithm of the function at a size.
type Order = (&'static str, fn(f64) -> f64);

const ORDERS: [Order; 9] = [
    ("constant", |_| 0.0),
    ("about log n", |n| (n + 1.0).ln().ln()),
    ("about √n", |n| n.ln() / 2.0),
    ("about n", |n| n.ln()),
    ("about n log n", |n| n.ln() + (n + 1.0).ln().ln()),
    ("about n²", |n| 2.0 * n.ln()),
    ("about n² log n", |n| 2.0 * n.ln() + (n + 1.0).ln().ln()),
    ("about n³", |n| 3.0 * n.ln()),
    ("about n⁴", |n| 4.0 * n.ln()),
];

/// A slope further than this from every order is given as it is.
const TOLERANCE: f64 = 0.3;

pub struct Growth {
    /// The slope of the cost's logarithm against that of the size.
    pub degree: f64,
    /// Such as `about n²`.
    pub name: String,
    pub is_exponential: bool,
}

/// The slope of the line of least squares, and the sum of those squares.
fn fit(points: impl Iterator<Item = (f64, f64)> + Clone) -> (f64, f64) {
    let sum = |of: &dyn Fn((f64, f64)) -> f64| points.clone().map(of).sum::<f64>();
    let (x, y) = (sum(&|point| point.0) / sum(&|_| 1.0), sum(&|point| point.1) / sum(&|_| 1.0));
    let slope = sum(&|point| (point.0 - x) * (point.1 - y)) / sum(&|point| (point.0 - x).powi(2));
    (slope, sum(&|point| (point.1 - y - slope * (point.0 - x)).powi(2)))
}

/// From the costs at two sizes or more. The name is in terms of `variable`.
pub fn growth(costs: &[(u64, u64)], variable: &str) -> Option<Growth> {
    let logs = costs.iter().map(|&(size, cost)| (size as f64, (cost.max(1) as f64).ln()));
    let (degree, error) =
        Some(fit(logs.clone().map(|(size, log)| (size.ln(), log)))).filter(|fit| fit.0.is_finite())?;
    let (rate, exponential_error) = fit(logs.clone());
    let distance = |order: &Order| (fit(logs.clone().map(|(size, _)| (size.ln(), order.1(size)))).0 - degree).abs();
    let nearest = ORDERS.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let is_exponential = costs.len() > 2 && degree > 2.0 && exponential_error < error;
    let name = if is_exponential {
        format!("exponential, about {:.2}^{variable}", rate.exp())
    } else if distance(nearest) > TOLERANCE {
        format!("about {variable}^{degree:.1}")
    } else {
        nearest.0.replace(" n", &format!(" {variable}")).replace("√n", &format!("√{variable}"))
    };
    Some(Growth { degree, name, is_exponential })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(sizes: &[u64], cost: fn(u64) -> u64) -> String {
        growth(&sizes.iter().map(|&size| (size, cost(size))).collect::<Vec<_>>(), "k").unwrap().name
    }

    #[test]
    fn growth_is_named_despite_lower_terms() {
        let sizes = [100, 200, 400, 800];
        assert_eq!(name(&sizes, |_| 7), "constant");
        assert_eq!(name(&sizes, |k| 5 * u64::from(k.ilog2())), "about log k");
        assert_eq!(name(&sizes, |k| 3 * k + 20), "about k");
        assert_eq!(name(&sizes, |k| k * u64::from(k.ilog2())), "about k log k");
        assert_eq!(name(&sizes, |k| k * k + 9 * k), "about k²");
        assert_eq!(name(&sizes, |k| k.pow(6)), "about k^6.0");
        assert_eq!(name(&[10, 15, 20], |k| 3 << k), "exponential, about 2.00^k");
        assert!(growth(&[(100, 5)], "k").is_none());
    }
}
