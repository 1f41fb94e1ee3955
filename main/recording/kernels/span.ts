/** What `fold` and its caller agree on. This file is both AssemblyScript and TypeScript. */

export const VECTOR = 16;

/** The bytes that are left when a message has been folded: a vector for each degree of the polynomial. */
export const SPAN = 300 * VECTOR;
