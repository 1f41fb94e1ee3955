<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import X from '@lucide/svelte/icons/x';
  import { sentence } from '../../core/model/failure';
  import { graphName } from '../../core/pipeline/drawing/sheet';
  import UsbSheet from '../usb/UsbSheet.svelte';
  import ActionButton from '../widgets/ActionButton.svelte';
  import { useWorkspace } from '../workspace/context';
  import Drawing from './Drawing.svelte';
  import PipelineSide from './PipelineSide.svelte';

  const { pipeline, source } = useWorkspace();

  const { origin, subject, subjects, emphasis, activity, problem } = $derived(pipeline);
  const path = $derived(source.info?.device?.path);
  const stream = $derived.by(() => {
    if (activity) return { tone: 'muted', text: `${activity}…` };
    if (!pipeline.isOfCamera) return undefined;
    if (source.problem) {
      const text = pipeline.stoppage ? `${path} would not start.` : sentence(source.problem);
      return { tone: 'error', text };
    }
    if (source.status?.silence) return { tone: 'warning', text: `${path} has started, but no frame comes.` };
    return source.status?.beats.length ? { tone: 'good', text: `${path} is streaming.` } : undefined;
  });
</script>

<section class="column grow" aria-label="Pipeline" data-testid="pipeline">
  <div class="row tools">
    <h2 class="clip">{origin && 'textName' in origin ? origin.textName : 'Pipeline'}</h2>
    {#if subjects.length > 1}
      <select
        aria-label="Media device"
        disabled={!!activity}
        bind:value={() => pipeline.index, (index) => pipeline.choose(index)}
      >
        {#each subjects as { graph }, index (index)}
          <option value={index}>{[graphName(graph), graph.path].filter(Boolean).join(' · ')}</option>
        {/each}
      </select>
    {:else if subject}
      <span class="clip muted">{graphName(subject.graph)}</span>
    {/if}
    <p class="stream clip {stream?.tone}" role="status" title={stream?.text}>{stream?.text}</p>
    {#if stream?.tone === 'good'}<button onclick={() => pipeline.close()}>Show the picture</button>{/if}
    <span class="grow"></span>
    {#if pipeline.address !== undefined}<ActionButton action="reopen" icon={RefreshCw} label="Read again" />{/if}
    <button class="quiet icon" aria-label="Close the pipeline" title="Close" onclick={() => pipeline.close()}>
      <X size={15} />
    </button>
  </div>
  {#if subject && emphasis}
    <div class="body grow">
      {#key pipeline.index}<Drawing graph={subject.graph} {emphasis} />{/key}
      <PipelineSide {subject} />
    </div>
  {:else if pipeline.stoppage || !activity}
    <div class="empty column floating">
      <!-- A board may take seconds to give its graph, and the reason is known already. -->
      {#if pipeline.stoppage}<p>{pipeline.stoppage.message}</p>{/if}
      {#if !activity}
        {#if problem}<p class="error" role="alert">{sentence(problem)}</p>{:else}<p>No media device was found.</p>{/if}
        <p class="muted">
          To see a board's pipeline, paste the output of <code class="mono">media-ctl -p</code> here, or open it as a file.
        </p>
      {/if}
    </div>
  {/if}
  <UsbSheet />
</section>

<style>
  section {
    position: relative;
    background: var(--window);
  }
  .tools {
    gap: 10px;
    padding-left: 12px;
    border-bottom: 1px solid var(--line);
  }
  h2 {
    color: var(--text);
    font-size: 12.5px;
    letter-spacing: 0;
    text-transform: none;
  }
  .stream {
    margin-left: 6px;
    font-weight: 500;
  }
  .good {
    color: var(--good);
  }
  .body {
    display: flex;
  }
  .empty {
    z-index: 0;
    gap: 10px;
    width: min(500px, 92%);
    margin: auto;
    padding: 22px 24px;
  }
</style>
