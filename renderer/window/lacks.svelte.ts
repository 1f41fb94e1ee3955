/** What this system does not give the window, and how it manages without. */
import { hasSharedMemory } from '../workers/shared-memory';
import { notices } from './notices.svelte';

const REMARKS = {
  sharedMemory:
    'This Electron gives the window no shared memory, so frames are copied and large ones play slowly. ' +
    'Use Electron 41.5.1 or later.',
  ring:
    'The window cannot read frames from a file in /dev/shm, so they come as messages and large ones play slowly. ' +
    'Check that /dev/shm can be written and that /proc is mounted.',
  mapping:
    'The window could not map its frames, or has crashed, so it copies each once more. 4K may not play at its full rate.',
  webCodecs: 'This Electron has no WebCodecs, so H.264, VP8, VP9 and AV1 are decoded only if ffmpeg is installed.',
};

type Lack = keyof typeof REMARKS;

class Lacks {
  remarks = $state.raw<readonly string[]>([]);
  /** Mapping is the page's only native code, so it is not tried again after a crash. */
  mayMap = true;

  /** The rings are tried when the first frame comes. */
  check(hasCrashed: boolean): void {
    this.mayMap = !hasCrashed;
    if (!hasSharedMemory) this.note('sharedMemory');
    if (!('VideoDecoder' in globalThis)) this.note('webCodecs');
  }

  note(lack: Lack): void {
    const text = REMARKS[lack];
    if (this.remarks.includes(text)) return;
    this.remarks = [...this.remarks, text];
    notices.say({ text });
  }

  repeat(): void {
    for (const text of this.remarks) notices.say({ text });
  }
}

export const lacks = new Lacks();
