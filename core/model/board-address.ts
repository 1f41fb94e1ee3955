/** Addresses like `ssh://pi@board:2222/dev/video0`. */
import { Failure } from './failure';

export interface BoardAddress {
  /** Like `ssh://pi@board:2222`. */
  readonly board: string;
  readonly user?: string;
  /** An IPv6 address has no brackets here. */
  readonly host: string;
  readonly port?: number;
  /** Empty for the board itself. */
  readonly path: string;
}

const PARTS = /^ssh:\/\/(?:([^/]*)@)?(\[[^\]/]*\]|[^/:]*)(?::([^/]*))?(\/.*)?$/is;
/** ssh would take a leading dash for an option, and puts these names into a shell for a ProxyCommand. */
const USER = /^\w[\w.@+-]*$/;
const HOST = /^(\w[\w.+-]*|\[[\da-f:.]+(%\w[\w.-]*)?\])$/i;
const HIGHEST_PORT = 65535;

export const isRemote = (address: string): boolean => /^ssh:\/\//i.test(address);

const misuse = (cause: string): Failure =>
  new Failure('usage', cause, 'write ssh://[USER@]HOST[:PORT]/dev/video0, like ssh://pi@board/dev/video0');

export function parseBoardAddress(address: string): BoardAddress {
  const parts: (string | undefined)[] | null = PARTS.exec(address);
  if (!parts) throw misuse(`${JSON.stringify(address)} is not a board's address`);
  const [, user, host = '', port = '', path = ''] = parts;
  if (user?.includes(':'))
    throw new Failure('usage', 'A password does not belong in an address', 'leave it out, and ssh will ask for it');
  if (user !== undefined && !USER.test(user)) throw misuse(`${JSON.stringify(user)} is not a user's name`);
  if (!HOST.test(host)) throw misuse(host ? `${JSON.stringify(host)} is not a host's name` : 'The address has no host');
  const number = port ? Number(port) : undefined;
  if (number !== undefined && (!/^\d+$/.test(port) || number < 1 || number > HIGHEST_PORT))
    throw misuse(`${JSON.stringify(port)} is not a port`);
  if (/\p{Cc}/u.test(path)) throw misuse(`${JSON.stringify(path)} is not a device's path`);
  return {
    board: `ssh://${user ? `${user}@` : ''}${host}${number ? `:${number}` : ''}`,
    user,
    host: host.replace(/^\[|\]$/g, ''),
    port: number,
    path: path === '/' ? '' : path,
  };
}

/** Like `ssh://pi@board`, and empty for what is on this machine. */
export const boardOf = (address: string): string => /^ssh:\/\/[^/]*/i.exec(address)?.[0] ?? '';
