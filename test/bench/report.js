export const heading = (title, ...columns) =>
  console.log(`\n${title}\n\n| ${columns.join(' | ')} |\n|${' --- |'.repeat(columns.length)}`);
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

/** `ROWS=nv12,yuyv` keeps the rows with one of those in their names, in the parts that ask. */
export const isWanted = (name) =>
  (process.env.ROWS ?? '').split(',').some((word) => name.toLowerCase().includes(word.toLowerCase()));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median milliseconds of each, run in turns so that they share the machine's moods. */
export function race(works, rounds = 15, warmUps = 6, typical = median) {
  const times = works.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    works.forEach((work, index) => {
      const start = performance.now();
      work();
      if (round >= 0) times[index].push(performance.now() - start);
    });
  }
  return times.map(typical);
}

/** Our time as a share of the peer's, against the most that it may be. */
export const share = (ours, theirs, most) =>
  `${(ours / theirs).toFixed(2)}${most && ours / theirs > most ? ` **(over ${Number(most.toFixed(2))})**` : ''}`;

/** Node's options that make it write its use of time and memory as the last line of standard error. */
export const REPORT_USAGE = [
  '--import',
  'data:text/javascript,process.on("exit",()=>console.error("\\n"+JSON.stringify({...process.resourceUsage(),seconds:process.uptime()})))',
];

/** Stands for a test's context, where samples may be missing. */
export const skippingContext = {
  skip(reason) {
    console.log(`Skipped: ${reason}.`);
    process.exit();
  },
};
