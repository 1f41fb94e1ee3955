import koffi from 'koffi';

const fcntl = koffi.load('libc.so.6').func('int fcntl(int, int, ...)');

const F_SETPIPE_SZ = 1031;
/** The most that Linux grants an ordinary user, unless told otherwise. */
const WIDEST = 2 ** 20;

/** At the usual 64 KB, writer and reader wake each other 200 times for a 4K frame. A refusal only costs speed. */
export function widenPipe(fd: number): void {
  fcntl(fd, F_SETPIPE_SZ, 'int', WIDEST);
}
