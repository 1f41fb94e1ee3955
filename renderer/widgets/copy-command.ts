import { callWindow } from '../bridge';
import { notices } from '../window/notices.svelte';

export const copyCommand = (command: string): Promise<void> =>
  notices.attempt(async () => {
    await callWindow('copy', command);
    notices.say({ text: `The ${command.startsWith('#!') ? 'script' : 'command'} is on the clipboard.` });
  });
