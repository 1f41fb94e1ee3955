/** What averaging leaves of a wave, when so many of its cycles are averaged. */
export const sinc = (cycles: number): number => (cycles === 0 ? 1 : Math.sin(Math.PI * cycles) / (Math.PI * cycles));
