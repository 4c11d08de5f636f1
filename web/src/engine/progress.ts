/** Reads a run's progress now and then, and estimates the time left. */

import type { EngineProgress } from "./protocol.ts";
import type { Progress } from "./types.ts";

/** Drawing progress takes a core from the workers, so it is told only this often. */
const INTERVAL_MILLISECONDS = 300;

/** Gives the function that ends the watch. */
export function watchProgress(
  read: () => EngineProgress | undefined,
  tell: (progress: Progress) => void,
): () => void {
  let start: { phase: string; time: number; fraction: number } | undefined;
  const timer = setInterval(() => {
    const progress = read();
    if (!progress) return;
    const { phase, fraction } = progress;
    if (start?.phase !== phase) start = { phase, fraction, time: performance.now() };
    const seconds = (performance.now() - start.time) / 1000;
    const done = fraction - start.fraction;
    tell({ ...progress, secondsLeft: done > 0 ? (seconds * (1 - fraction)) / done : null });
  }, INTERVAL_MILLISECONDS);
  return () => clearInterval(timer);
}
