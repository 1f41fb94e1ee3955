/** Why there is no connection, from what ssh said. */
import { unreachableFinding } from '../../../core/diagnosis/reports/boards';
import type { BoardAddress } from '../../../core/model/board-address';
import { Failure, failureFrom } from '../../../core/model/failure';
import { lastWords } from './words';

const UNREACHABLE =
  /resolve hostname|connect to host|timed out|Connection (refused|closed|reset)|closed by remote|not responding|Broken pipe|kex_exchange|forwarding failed/i;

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

export function connectionFailure(address: BoardAddress, said: string): Failure {
  const { board, host, port } = address;
  const login = loginCommand(address);
  const words = lastWords(withoutWarnings(said)) || 'it ended without a word';
  if (/exec: ssh: not found|ssh: (command )?not found/.test(said))
    return new Failure('unsupported', 'There is no "ssh" on this computer', 'install openssh-client');
  if (said.includes('The question was not answered'))
    return new Failure('cancelled', `The login to ${board} was cancelled`, 'connect again');
  if (said.includes('IDENTIFICATION HAS CHANGED')) {
    const name = port && port !== 22 ? `'[${host}]:${port}'` : host;
    const remedy = `if the board was flashed anew, forget its old key with "ssh-keygen -R ${name}"; if not, another machine may be posing as it`;
    return new Failure('forbidden', `The host key of ${board} has changed`, remedy);
  }
  if (said.includes('Host key verification failed')) {
    const remedy = `check its fingerprint and accept it, as "${login}" will ask`;
    return new Failure('forbidden', `The host key of ${board} is not known, and was not accepted`, remedy);
  }
  const denial = /Permission denied \([\w,@.-]*\)|Too many authentication failures/.exec(said)?.[0];
  if (denial) {
    const remedy = `check the user's name and the password or key; "${login}" must work by itself`;
    return new Failure('forbidden', `${board} refused the login (${denial})`, remedy);
  }
  const tooOld = oldServerFailure(address, said);
  if (tooOld) return tooOld;
  if (UNREACHABLE.test(said)) return failureFrom('disconnected', unreachableFinding(board, words));
  return new Failure('unsupported', `ssh got no shell on ${board} (${words})`, `see that "${login} sh" works`);
}
