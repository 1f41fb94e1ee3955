/** What goes to a board. Expected values: what a real shell and a real ssh make of it. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseBoardAddress } from '../../../core/model/board-address';
import { connectionFailure } from '../../../main/remote/ssh/refusals';
import { sshArguments } from '../../../main/remote/ssh/session';
import { commandOf, printable } from '../../../main/remote/ssh/words';
import { settingOption } from '../../../main/remote/v4l2/controls';
import { scratchFolder } from '../../support/samples';

test('any text reaches a shell as one word, through a second shell too', () => {
  const unit = fc.constantFrom(...'\'"\\$`!*?~#&|;<>(){}[]=% \t\n-aé');
  const words = ['', ...fc.sample(fc.string({ unit, maxLength: 12 }), { numRuns: 300, seed: 1 })];
  const once = commandOf('printf', '%s\\0', ...words);
  for (const script of [once, commandOf('sh', '-c', once)])
    expect(execFileSync('sh', { input: script, encoding: 'utf8' }).split('\0').slice(0, -1)).toEqual(words);
});

test.for([
  ['ssh://board', { board: 'ssh://board', host: 'board', path: '' }],
  ['ssh://board/', { board: 'ssh://board', path: '' }],
  ['ssh://pi@board.local:2222/dev/video0', { user: 'pi', host: 'board.local', port: 2222, path: '/dev/video0' }],
  ['ssh://me@corp@[fe80::1%eth0]:22/dev/media0', { user: 'me@corp', host: 'fe80::1%eth0', port: 22 }],
  ['ssh://board/dev/v4l/by-path/platform-a@1:2', { user: undefined, path: '/dev/v4l/by-path/platform-a@1:2' }],
])('%s is an address', ([text, parts]) => {
  expect(parseBoardAddress(text)).toMatchObject(parts);
});

test.for([
  ['ssh://-oProxyCommand=x/dev/video0', "is not a host's name"],
  ['ssh://-l@board', "is not a user's name"],
  ['ssh://$(id)@board', "is not a user's name"],
  ['ssh://a;b', "is not a host's name"],
  ['ssh:///dev/video0', 'has no host'],
  ['ssh://board:70000', 'is not a port'],
  ['ssh://board/dev/a\nb', "is not a device's path"],
  ['ssh://pi:secret@board', /^A password does not belong in an address; leave it out/],
])('%j is refused', ([text, cause]) => {
  expect(() => parseBoardAddress(text)).toThrow(cause);
});

test('ssh takes the user, host and port, and checks host keys as the config says', () => {
  const args = sshArguments(parseBoardAddress('ssh://pi@[::1]:2222/dev/video0'), 'commands');
  const settings = execFileSync('ssh', ['-G', '-F', '/dev/null', ...args], { encoding: 'utf8' }).split('\n');
  expect(settings).toEqual(
    expect.arrayContaining(['user pi', 'hostname ::1', 'port 2222', 'stricthostkeychecking ask', 'forwardagent no']),
  );
});

test('a config that says QUIET does not hide why ssh fails', () => {
  const args = sshArguments(parseBoardAddress('ssh://board'), 'commands');
  const config = join(scratchFolder(), 'config');
  writeFileSync(config, 'LogLevel QUIET\n');
  expect(execFileSync('ssh', ['-G', '-F', config, ...args], { encoding: 'utf8' })).toContain('loglevel INFO');
});

// The words are those of OpenSSH 10.5's source.
test.for([
  ['host key type', 'ssh-dss,ssh-rsa', /put "HostKeyAlgorithms \+ssh-rsa" under "Host board"/],
  ['host key type', 'ssh-dss', /update the board's ssh server\.$/],
  ['key exchange method', 'diffie-hellman-group14-sha1', /KexAlgorithms \+diffie-hellman-group14-sha1/],
])('an old server whose %s is %s gets the setting that allows it', ([what, offer, remedy]) => {
  const said = `Unable to negotiate with ::1 port 22: no matching ${what} found. Their offer: ${offer}\r\n`;
  expect(connectionFailure(parseBoardAddress('ssh://board'), said).message).toMatch(remedy);
});

// What OpenSSH 10.5 printed, against its own sshd where it got that far. The expired password is from its source.
test.for([
  [
    'a penalty after failed logins',
    'kex_exchange_identification: read: Connection reset by peer\r\nConnection reset by 127.0.0.1 port 22',
    /answered, and hung up.*sshd 9\.8/,
  ],
  ['the same, closed cleanly', 'Connection closed by 127.0.0.1 port 22', /answered, and hung up/],
  ['a closed port', 'ssh: connect to host 127.0.0.1 port 22: Connection refused', /cannot be reached/],
  [
    'a config that names DSA',
    "config line 1: Bad key types '+ssh-dss'.\r\nconfig: terminating, 1 bad configuration options",
    /This computer's ssh refuses its config \(config line 1: Bad key types '\+ssh-dss'\)/,
  ],
  [
    'a changed key that is known by another name',
    'REMOTE HOST IDENTIFICATION HAS CHANGED!\r\nHost key for [127.0.0.1]:2222 has changed and you have requested strict checking.',
    /ssh-keygen -R '\[127\.0\.0\.1\]:2222'/,
  ],
  ['a revoked key', 'WARNING: REVOKED HOST KEY DETECTED!\r\nHost key verification failed.', /marked as revoked/],
  ['a short key', 'Bad server host key: Invalid key length', /too short.*RequiredRSASize/],
  [
    'a private key that others may read',
    'Load key "/home/me/my key": bad permissions\r\npi@board: Permission denied (publickey).',
    /chmod 600 '\/home\/me\/my key'/,
  ],
  ['an expired password', 'Password change required but no TTY available.', /has expired.*"ssh board" once/],
])('%s is named', ([, said, message]) => {
  expect(connectionFailure(parseBoardAddress('ssh://board'), `${said}\r\n`).message).toMatch(message);
});

test('the warning that a server is not post-quantum is not given as the reason for a failure', () => {
  const warning = '** WARNING: connection is not using a post-quantum key exchange algorithm.\r\n';
  const { message } = connectionFailure(parseBoardAddress('ssh://board'), `No shell here.\n${warning}`);
  expect(message).toContain('(No shell here)');
});

test("a control's text cannot set another control", () => {
  const p_u8 = [...Buffer.from('a,disconnect=1\0')];
  expect(() => settingOption({ name: 'string' }, { p_u8 })).toThrow('comma');
});

test("a board's text cannot steer the terminal", () => {
  expect(printable('a\x1b]0;title\x07\r\x9b2J\tb\n')).toBe('a]0;title2J\tb\n');
});
