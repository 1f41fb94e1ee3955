/** Why there is no connection, from what ssh said. */
import { hungUpFinding, unreachableFinding } from '../../../core/diagnosis/reports/boards';
import type { BoardAddress } from '../../../core/model/board-address';
import { Failure, failureFrom } from '../../../core/model/failure';
import { lastWords, printable, quoted } from './words';

/** The peer is UNKNOWN where a proxy or a jump host has given up. */
const UNREACHABLE =
  /resolve hostname|connect to host|timed out|Connection refused|not responding|forwarding failed|by UNKNOWN port/i;
const HUNG_UP = /Connection (closed|reset)|closed by remote|Broken pipe|kex_exchange/i;

const loginCommand = ({ user, host, port }: BoardAddress): string =>
  `ssh ${port ? `-p ${port} ` : ''}${user ? `${user}@` : ''}${host}`;

/** By what OpenSSH says that it could not match, the setting that allows an old one again. */
const ALGORITHM_SETTINGS: Partial<Record<string, string>> = {
  'host key type': 'HostKeyAlgorithms',
  'key exchange method': 'KexAlgorithms',
  cipher: 'Ciphers',
  MAC: 'MACs',
};

/** Old boards' servers offer only what OpenSSH has turned off, such as ssh-rsa since 8.8. */
function oldServerFailure({ board, host }: BoardAddress, said: string): Failure | undefined {
  const [, what = '', offer = ''] = /no matching ([\w ]+) found\. Their offer: ([\w@.,-]{1,300})/.exec(said) ?? [];
  const setting = ALGORITHM_SETTINGS[what];
  if (!setting) return undefined;
  // OpenSSH 10 has no DSA at all.
  const usable = offer.split(',').find((name) => name !== 'ssh-dss');
  const update = "update the board's ssh server";
  const remedy = usable ? `${update}, or put "${setting} +${usable}" under "Host ${host}" in ~/.ssh/config` : update;
  return new Failure('unsupported', `${board} offers no ${what} that ssh allows (only ${offer})`, remedy);
}

/** Since 10.1, OpenSSH says in three such lines that a server is not post-quantum. */
const withoutWarnings = (said: string): string => said.replace(/^\*\* .*$/gm, '');

/** OpenSSH 10 refuses a whole config that names DSA, as those written for old boards do. */
function configFailure(said: string): Failure | undefined {
  const isRefused = /terminating, \d+ bad configuration options/.test(said);
  const line = (isRefused ? /^.* line \d+: .*$/m : /^Bad owner or permissions on .*$/m).exec(said)?.[0];
  if (!line) return undefined;
  const remedy = isRefused ? 'mend or remove that line' : 'make it your own, and writable by you alone';
  return new Failure('unsupported', `This computer's ssh refuses its config (${lastWords(line)})`, remedy);
}

/** ssh knows the key by the config's HostName, Port or HostKeyAlias, which the address does not show. */
function knownName({ host, port }: BoardAddress, said: string): string {
  const usual = port && port !== 22 ? `[${host}]:${port}` : host;
  const name = /^Host key for ([\w.:[\]%-]{1,200}) has changed/m.exec(said)?.[1] ?? usual;
  return quoted(name);
}

function hostKeyFailure(address: BoardAddress, said: string): Failure | undefined {
  const { board, host } = address;
  const refused = (what: string, remedy: string): Failure =>
    new Failure('forbidden', `The host key of ${board} ${what}`, remedy);
  if (said.includes('IDENTIFICATION HAS CHANGED')) {
    const forget = `forget its old key with "ssh-keygen -R ${knownName(address, said)}"`;
    return refused(
      'has changed',
      `if the board was flashed anew, ${forget}; if not, another machine may be posing as it`,
    );
  }
  if (/REVOKED HOST KEY|revoked by file/.test(said)) return refused('is marked as revoked', 'give the board a new one');
  if (said.includes('Bad server host key: Invalid key length')) {
    const remedy = `give the board a new one; "RequiredRSASize 1024" under "Host ${host}" in ~/.ssh/config is the least that ssh allows`;
    return refused('is too short for this ssh', remedy);
  }
  if (!said.includes('Host key verification failed')) return undefined;
  const remedy = `check its fingerprint and accept it, as "${loginCommand(address)}" will ask`;
  return refused('is not known, and was not accepted', remedy);
}

function loginFailure(address: BoardAddress, said: string): Failure | undefined {
  const { board } = address;
  const login = loginCommand(address);
  if (said.includes('Password change required'))
    return new Failure('forbidden', `The password on ${board} has expired`, `run "${login}" once, and change it`);
  const denial = /Permission denied \([\w,@.-]*\)|Too many authentication failures/.exec(said)?.[0];
  if (!denial) return undefined;
  const ignoredKey = /^Load key "(.{1,200})": bad permissions/m.exec(said)?.[1];
  const remedy = ignoredKey
    ? `ssh ignored a key that others may read, so run "chmod 600 ${quoted(printable(ignoredKey))}"`
    : `check the user's name and the password or key; "${login}" must work by itself`;
  return new Failure('forbidden', `${board} refused the login (${denial})`, remedy);
}

export function connectionFailure(address: BoardAddress, said: string): Failure {
  const { board } = address;
  const words = lastWords(withoutWarnings(said)) || 'it ended without a word';
  if (/exec: ssh: not found|ssh: (command )?not found/.test(said))
    return new Failure('unsupported', 'There is no "ssh" on this computer', 'install openssh-client');
  if (said.includes('The question was not answered'))
    return new Failure('cancelled', `The login to ${board} was cancelled`, 'connect again');
  const named =
    configFailure(said) ??
    hostKeyFailure(address, said) ??
    loginFailure(address, said) ??
    oldServerFailure(address, said);
  if (named) return named;
  if (UNREACHABLE.test(said)) return failureFrom('disconnected', unreachableFinding(board, words));
  if (HUNG_UP.test(said)) return failureFrom('disconnected', hungUpFinding(board, words));
  const remedy = `see that "${loginCommand(address)} sh" works`;
  return new Failure('unsupported', `ssh got no shell on ${board} (${words})`, remedy);
}
