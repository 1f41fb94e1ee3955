/** Electron forbids views of outside memory, so a file is mapped over memory that JavaScript already owns. */
import koffi from 'koffi';
import { SystemError } from './kernel';

const mmap = koffi.load('libc.so.6').func('intptr_t mmap(void *, size_t, int, int, int, long)');

const PROT_READ = 0x1;
const PROT_WRITE = 0x2;
const MAP_SHARED = 0x1;
const MAP_PRIVATE = 0x2;
const MAP_FIXED = 0x10;
const MAP_ANONYMOUS = 0x20;
const MAP_NORESERVE = 0x4000;
const MAP_FAILED = -1;

function replace(pages: Uint8Array, protection: number, flags: number, fd: number, offset: number): void {
  const address = Number(mmap(pages, pages.length, protection, flags | MAP_FIXED, fd, offset));
  if (address === MAP_FAILED) throw new SystemError(`errno ${koffi.errno()}`, 'mmap');
}

/** The view must be whole pages. It then shows the file's bytes at its own offset. */
export function overlay(pages: Uint8Array, fd: number, access: 'read' | 'write'): void {
  const protection = access === 'write' ? PROT_READ | PROT_WRITE : PROT_READ;
  replace(pages, protection, MAP_SHARED, fd, pages.byteOffset);
}

/** Lets go of the file, and leaves zeros for whoever still has a view. */
export function removeOverlay(pages: Uint8Array): void {
  replace(pages, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}
