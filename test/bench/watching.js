/** What the benchmark reads from a running window. */

/** Counts the frames that reach the canvas. Of several sources, it gives the worst. */
export const watch = (page, seconds) =>
  page.evaluate(async (milliseconds) => {
    const workspaces = new Map();
    const tasks = [0];
    new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    const note = ({ detail }) => {
      if (!detail) return;
      const delays = workspaces.get(detail.workspace) ?? new Map();
      workspaces.set(detail.workspace, delays);
      if (!delays.has(detail.takenAt))
        delays.set(detail.takenAt, performance.timeOrigin + performance.now() - detail.takenAt);
    };
    addEventListener('painted', note);
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    removeEventListener('painted', note);
    const sorted = [...workspaces.values()].map((delays) => [...delays.values()].sort((a, b) => a - b));
    return {
      fps: (1000 * Math.min(...sorted.map(({ length }) => length))) / milliseconds,
      delay: Math.max(...sorted.map((delays) => delays[Math.floor(0.95 * delays.length)])),
      task: Math.max(...tasks),
    };
  }, 1000 * seconds);

/** Of all its processes, in MB. */
export const memoryOf = (app) =>
  app.evaluate(({ app: own }) =>
    own.getAppMetrics().reduce((total, { memory }) => total + memory.workingSetSize / 1024, 0),
  );
