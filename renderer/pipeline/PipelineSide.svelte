<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { Tabs } from 'bits-ui';
  import type { PipelineSubject } from '../../core/diagnosis/pipeline/subject';
  import { sentence } from '../../core/model/failure';
  import FaultBadge from '../widgets/FaultBadge.svelte';
  import { useWorkspace } from '../workspace/context';
  import EntityPanel from './EntityPanel.svelte';
  import Verdict from './Verdict.svelte';

  const { pipeline } = useWorkspace();

  const { subject }: { subject: PipelineSubject } = $props();

  const faults = $derived(pipeline.findings.filter(({ severity }) => severity !== 'note'));
  let tab = $derived(pipeline.selection ? 'entity' : 'findings');

  function focus(id: number): void {
    pipeline.setFocus(id);
    pipeline.selection = undefined;
  }
</script>

<aside class="column" aria-label="Findings and settings of the pipeline">
  <Tabs.Root class="column grow" bind:value={tab}>
    <Tabs.List aria-label="Pipeline">
      <Tabs.Trigger value="findings">Findings<FaultBadge {faults} /></Tabs.Trigger>
      <Tabs.Trigger value="entity">Pads and links</Tabs.Trigger>
    </Tabs.List>
    {#if pipeline.problem}
      <div class="refusal row" role="alert">
        <p class="grow">{sentence(pipeline.problem)}</p>
        <button class="quiet icon" aria-label="Dismiss" onclick={() => (pipeline.problem = undefined)}>
          <X size={14} />
        </button>
      </div>
    {/if}
    <Tabs.Content class="column grow" value="findings" tabindex={-1}><Verdict {subject} /></Tabs.Content>
    <Tabs.Content class="column grow" value="entity" tabindex={-1}>
      {#if tab === 'entity'}<EntityPanel graph={subject.graph} onfocus={focus} />{/if}
    </Tabs.Content>
  </Tabs.Root>
</aside>

<style>
  aside {
    flex: none;
    width: min(370px, 50%);
    border-left: 1px solid var(--line);
    background: var(--panel);
  }
  .refusal {
    flex: none;
    align-items: start;
    padding: 8px 4px 8px 9px;
    border-left: 3px solid var(--error);
    background: color-mix(in srgb, var(--error) 14%, var(--panel));
  }
</style>
