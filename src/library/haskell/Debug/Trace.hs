module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceStack, traceIO, traceM, traceShowM, putTraceMsg
  , traceEvent, traceEventIO, traceMarker, traceMarkerIO
  ) where

import Base

foreign import prim "Trace" primTrace :: String -> a -> a

trace :: String -> a -> a
trace = primTrace

{-# OPEN #-}
traceId :: String -> String
traceId s = trace s s

{-# OPEN #-}
traceShow :: Show a => a -> b -> b
traceShow x y = trace (show x) y

{-# OPEN #-}
traceShowId :: Show a => a -> a
traceShowId x = trace (show x) x

traceStack :: String -> a -> a
traceStack = trace

{-# OPEN #-}
traceIO :: String -> IO ()
traceIO s = do { return (); trace s (return ()) }

putTraceMsg :: String -> IO ()
putTraceMsg = traceIO

{-# OPEN #-}
traceM :: Applicative f => String -> f ()
traceM s = trace s (pure ())

{-# OPEN #-}
traceShowM :: (Show a, Applicative f) => a -> f ()
traceShowM x = trace (show x) (pure ())

-- There is no log of events.

traceEvent :: String -> a -> a
traceEvent _ x = x

traceEventIO :: String -> IO ()
traceEventIO _ = return ()

traceMarker :: String -> a -> a
traceMarker _ x = x

traceMarkerIO :: String -> IO ()
traceMarkerIO _ = return ()
