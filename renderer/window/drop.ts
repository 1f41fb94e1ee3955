import { bridge } from '../bridge';
import type { Workspace } from '../workspace/workspace.svelte';
import { desk } from './desk.svelte';
import { notices } from './notices.svelte';

/** Dropped files replace a workspace's source. With Shift, or with no workspace, each opens beside the others. */
export function dropInto(event: DragEvent, workspace?: Workspace): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])];
  event.preventDefault();
  event.stopPropagation();
  return notices.attempt(async () => {
    const paths = await bridge.adopt(files);
    if (!workspace || event.shiftKey) await desk.openEach(paths);
    else if (paths.length > 0) await desk.openChosen(paths, workspace);
  });
}
