/** What a script sees of one command: taken from a released build by `released-interface.js`, and from ours by its test. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';

export const RELEASED = join(import.meta.dirname, '../fixtures/released');

/** Each field of some JSON, like `findings[].code: string`. */
export function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, member]) => fieldsOf(member, path ? `${path}.${key}` : key));
}

export const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
