// Keeps a view up to date without a queue of outdated requests.

/** Returns a function that runs `update`: at once, or once more after the run that is under way. */
export function latest(update: () => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  const run = async (): Promise<void> => {
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      // An update fails while the server restarts, and another follows the restart.
      await update().catch(() => undefined);
    }
    isRunning = false;
  };
  return () => {
    isWanted = true;
    if (!isRunning) void run();
  };
}
