<script lang="ts">
  import { BUS_CODES } from '../../core/formats/media-bus';
  import { commandOf } from '../../core/pipeline/commands';
  import { rectText } from '../../core/pipeline/describe';
  import {
    endText,
    streamAt,
    type Graph,
    type LinkEnd,
    type Pad,
    type PadStream,
    type Step,
  } from '../../core/pipeline/graph';
  import { notices } from '../window/notices.svelte';
  import { copyCommand } from '../widgets/copy-command';
  import { useWorkspace } from '../workspace/context';
  import { adjustments, draftOf, draftSteps, NAMED_SETTINGS, RECTANGLES, type PadDraft } from './pad-draft';

  const { pipeline } = useWorkspace();

  const { graph, end, pad, present }: { graph: Graph; end: LinkEnd; pad: Pad; present: PadStream } = $props();

  const before = $derived(draftOf(present));
  let draft = $derived(before);
  const isChanged = $derived(JSON.stringify(draft) !== JSON.stringify(before));
  const codes = $derived(
    new Set([before.code, ...(pad.codes?.length ? pad.codes : BUS_CODES.map(({ name }) => name))]),
  );
  const isLive = $derived(pipeline.address !== undefined);

  function edit(changes: Partial<PadDraft>): void {
    draft = { ...draft, ...changes };
  }

  const steps = (): Step[] => draftSteps(end, pad, present, draft);
  const copy = (): Promise<void> =>
    copyCommand(
      steps()
        .map((step) => commandOf(graph, step))
        .join(' && '),
    );

  async function apply(): Promise<void> {
    const asked = { draft, before, end, stream: present.stream };
    const after = await pipeline.apply(steps());
    const granted = after && streamAt(after, asked.end, asked.stream);
    const adjusted = granted ? adjustments(asked.draft, asked.before, draftOf(granted)) : [];
    if (adjusted.length > 0) notices.say({ text: `The driver gave ${endText(asked.end)} ${adjusted.join(', and ')}.` });
  }
</script>

<form
  class="column"
  aria-label="Format of pad {pad.index}{present.stream ? `, stream ${present.stream}` : ''}"
  onsubmit={(event) => {
    event.preventDefault();
    if (isChanged && !pipeline.activity) void notices.attempt(isLive ? apply : copy);
  }}
>
  <div class="row">
    <select
      class="grow"
      aria-label="Bus code"
      class:changed={draft.code !== before.code}
      bind:value={() => draft.code, (code) => edit({ code })}
    >
      {#each codes as code (code)}<option>{code}</option>{/each}
    </select>
    <input
      class="size"
      aria-label="Pad size"
      class:changed={draft.size !== before.size}
      bind:value={() => draft.size, (size) => edit({ size })}
    />
  </div>
  {#each RECTANGLES.filter((target) => present[target]) as target (target)}
    {@const bounds = present[`${target}Bounds`]}
    <div class="fields">
      <label title={bounds && `Within ${rectText(bounds)}`}>
        <span>{target === 'crop' ? 'Crop' : 'Compose'}</span>
        <input
          class:changed={draft[target] !== before[target]}
          bind:value={() => draft[target], (text) => edit({ [target]: text })}
        />
      </label>
    </div>
  {/each}
  <details>
    <summary class="muted">Field and colourimetry</summary>
    <div class="fields">
      {#each NAMED_SETTINGS as [key, label, names] (key)}
        <label>
          <span>{label}</span>
          <select
            class:changed={draft[key] !== before[key]}
            bind:value={() => draft[key] ?? 0, (value) => edit({ [key]: value })}
          >
            {#each names as [value, , text] (value)}<option {value}>{text}</option>{/each}
          </select>
        </label>
      {/each}
    </div>
  </details>
  <div class="row" hidden={!isChanged}>
    {#if isLive}<button class="primary" disabled={!!pipeline.activity}>Apply</button>{/if}
    <button type={isLive ? 'button' : 'submit'} onclick={() => isLive && notices.attempt(copy)}>
      Copy the command
    </button>
    <button type="button" class="quiet" onclick={() => (draft = before)}>Revert</button>
  </div>
</form>

<style>
  form {
    gap: 5px;
  }
  .size {
    width: 100px;
  }
  details .fields {
    margin-top: 5px;
  }
</style>
