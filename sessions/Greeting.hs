-- Effects happen once and in order, whatever the strategy.
greet :: String -> IO ()
greet name = putStrLn ("Hello, " ++ name ++ "!")

main :: IO ()
main = do
  putStr "Your name? "
  name <- getLine
  greet name
