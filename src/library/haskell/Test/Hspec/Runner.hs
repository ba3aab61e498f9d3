module Test.Hspec.Runner
  ( hspec, hspecWith, hspecResult, hspecWithResult, runSpec, readConfig, evaluateSummary, isSuccess
  , Config (..), defaultConfig, configAddFilter, ColorMode (..), Path, Summary (..)
  ) where

import Base
import Control.Exception
import Control.Monad (unless, when)
import Data.IORef
import Data.List (intercalate, isInfixOf)
import System.Environment (getArgs, withArgs)
import System.Exit
import Test.HUnit.Lang
import Test.Internal.Seeds
import Test.Internal.Specs
import Test.Internal.Statistics (counted)
import Test.QuickCheck.Test hiding (isSuccess)

-- The groups around an example, and its name.
type Path = ([String], String)

data ColorMode = ColorAuto | ColorNever | ColorAlways deriving (Eq, Show)

-- A report has no colours. configFastFail is the older name of configFailFast.
data Config = Config
  { configFailFast, configFastFail, configDryRun, configFocusedOnly :: Bool
  , configFilterPredicate, configSkipPredicate :: Maybe (Path -> Bool)
  , configQuickCheckSeed :: Maybe Integer
  , configQuickCheckMaxSuccess, configQuickCheckMaxDiscardRatio, configQuickCheckMaxSize, configQuickCheckMaxShrinks :: Maybe Int
  , configColorMode :: ColorMode }

data Summary = Summary {summaryExamples :: Int, summaryFailures :: Int} deriving (Eq, Show)

instance Semigroup Summary where Summary a b <> Summary c d = Summary (a + c) (b + d)
instance Monoid Summary where mempty = Summary 0 0

defaultConfig :: Config
defaultConfig = Config False False False False Nothing Nothing Nothing Nothing Nothing Nothing Nothing ColorAuto

configAddFilter :: (Path -> Bool) -> Config -> Config
configAddFilter p config = config {configFilterPredicate = orElse p (configFilterPredicate config)}

orElse :: (Path -> Bool) -> Maybe (Path -> Bool) -> Maybe (Path -> Bool)
orElse p other = Just (\place -> p place || any ($ place) other)

readConfig :: Config -> [String] -> IO Config
readConfig config arguments = case arguments of
  [] -> return config
  "--fail-fast" : more -> readConfig config {configFailFast = True} more
  "--dry-run" : more -> readConfig config {configDryRun = True} more
  "--skip" : text : more -> readConfig config {configSkipPredicate = orElse (has text) (configSkipPredicate config)} more
  flag : text : more | flag `elem` ["--match", "-m"] -> readConfig (configAddFilter (has text) config) more
  flag : more | ('-' : '-' : name, '=' : text) <- break (== '=') flag -> readConfig config (("--" ++ name) : text : more)
  flag : _ -> die ("unrecognized option `" ++ flag ++ "'")
  where has text place = any (isInfixOf text) [slashed place, titled place]

slashed :: Path -> String
slashed (groups, name) = concatMap ('/' :) (groups ++ [name]) ++ "/"

-- Names of one word are joined by dots, as those of a module are.
titled :: Path -> String
titled (groups, name) = case break (any isSpace) groups of
  ([], phrases) -> concatMap (++ ", ") phrases ++ name
  (names, [phrase]) -> unwords [intercalate "." names, phrase, name]
  (names, phrases) -> intercalate "." names ++ concatMap (", " ++) phrases ++ (if null phrases then " " else ", ") ++ name

{-# EFFECT #-}
hspec :: Spec -> IO ()
hspec spec = primCall (primInside (\s -> hspecWith defaultConfig s) hspec) spec

{-# EFFECT #-}
hspecWith :: Config -> Spec -> IO ()
hspecWith config spec = primCall (primInside (\s -> hspecWithResult config s >>= evaluateSummary) (hspecWith config)) spec

hspecResult :: Spec -> IO Summary
hspecResult spec = hspecWithResult defaultConfig spec

hspecWithResult :: Config -> Spec -> IO Summary
hspecWithResult config spec = getArgs >>= readConfig config >>= \chosen -> withArgs [] (runSpec spec chosen)

isSuccess :: Summary -> Bool
isSuccess summary = summaryFailures summary == 0

evaluateSummary :: Summary -> IO ()
evaluateSummary summary = unless (isSuccess summary) exitFailure

-- The examples and the pending ones so far, and the failures, the last one first.
data Progress = Progress !Int !Int [(Path, String)]

runSpec :: Spec -> Config -> IO Summary
runSpec spec config = do
  (_, trees) <- treesOf spec
  progress <- newIORef (Progress 0 0 [])
  putStrLn ""
  mapM_ (runTree config progress []) (chosenOf config (configFocusedOnly config || any hasFocus trees) [] trees)
  Progress examples waiting failed <- readIORef progress
  unless (null failed) (putStr (unlines ("" : "Failures:" : concat (zipWith failureLines [1 .. length failed] (reverse failed)))))
  putStrLn ("\n" ++ intercalate ", " ([counted examples "example", counted (length failed) "failure"] ++ [show waiting ++ " pending" | waiting > 0]))
  return (Summary examples (length failed))

hasFocus :: SpecTree a -> Bool
hasFocus (Item _ focused _) = focused
hasFocus (Group _ trees) = any hasFocus trees
hasFocus (Enclosed _ trees) = any hasFocus trees

chosenOf :: Config -> Bool -> [String] -> [SpecTree a] -> [SpecTree a]
chosenOf config needsFocus groups trees = concatMap choice trees
  where
    choice (Group name inner) = [Group name kept | kept@(_ : _) <- [chosenOf config needsFocus (groups ++ [name]) inner]]
    choice (Enclosed outside inner) = [Enclosed outside kept | kept@(_ : _) <- [chosenOf config needsFocus groups inner]]
    choice item@(Item name focused _) =
      [ item | focused || not needsFocus, all ($ (groups, name)) (configFilterPredicate config)
             , not (any ($ (groups, name)) (configSkipPredicate config)) ]

runTree :: Config -> IORef Progress -> [String] -> SpecTree () -> IO ()
runTree config progress groups tree = readIORef progress >>= \(Progress _ _ failed) ->
  when (null failed || not (configFailFast config || configFastFail config)) $ case tree of
    Group name trees -> say [name] >>= \_ -> mapM_ (runTree config progress (groups ++ [name])) trees
    Enclosed outside trees
      | configDryRun config -> inside trees
      | otherwise -> try (return () >>= \_ -> outside ($ ()) (inside trees)) >>= either (conclude "(hook)" . Left) return
    Item name _ run -> try (return () >>= \_ -> if configDryRun config then return "" else run (argsOf config) ($ ())) >>= conclude name
  where
    inside trees = mapM_ (runTree config progress groups) trees
    say rows = putStr (unlines (map (concatMap (\_ -> "  ") groups ++) rows))
    conclude name outcome = readIORef progress >>= \(Progress examples waiting failed) -> case outcome of
      Right info -> writeIORef progress (Progress (examples + 1) waiting failed) >> say (name : map ("  " ++) (lines info))
      Left e
        | Just (Pending why) <- fromException e ->
            writeIORef progress (Progress (examples + 1) (waiting + 1) failed) >> say [name, "  # PENDING: " ++ why]
        | otherwise -> do
            let text = maybe (uncaught e) (\(HUnitFailure _ why) -> formatFailureReason why) (fromException e)
            writeIORef progress (Progress (examples + 1) waiting (((groups, name), text) : failed))
            say [name ++ " FAILED [" ++ show (length failed + 1) ++ "]"]

argsOf :: Config -> Args
argsOf config = Args seeded (given configQuickCheckMaxSuccess maxSuccess) (given configQuickCheckMaxDiscardRatio maxDiscardRatio)
    (given configQuickCheckMaxSize maxSize) False (given configQuickCheckMaxShrinks maxShrinks)
  where
    seeded = (\n -> (mkQCGen (fromInteger n), 0)) <$> configQuickCheckSeed config
    given chosen usual = maybe (usual stdArgs) id (chosen config)

failureLines :: Int -> (Path, String) -> [String]
failureLines number (place, text) =
  ["", "  " ++ show number ++ ") " ++ titled place] ++ map ("       " ++) (lines text) ++ ["", "  To rerun use: --match " ++ show (slashed place)]
