<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { provideWorkspace } from './context';
  import type { Workspace } from './workspace.svelte';

  /** The workspace must not change, so key this on it. */
  const { workspace, children }: { workspace: Workspace; children: Snippet } = $props();

  provideWorkspace(untrack(() => workspace));
</script>

{@render children()}
