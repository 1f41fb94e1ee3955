<script lang="ts">
  import { fileNameOf } from '../../core/common/paths';
  import type { OpenIntent } from '../../core/bridge/bridge';
  import { problemOf, sentence } from '../../core/model/failure';
  import { parseSize } from '../../core/model/reading-flags';
  import { changesNamed } from '../../core/model/reading-names';
  import { notices } from '../window/notices.svelte';
  import FormatPicker from '../widgets/FormatPicker.svelte';
  import Guesses from './Guesses.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, call } = useWorkspace();

  const { intent }: { intent: OpenIntent & { label: string } } = $props();
  let named = $state.raw(changesNamed('YUYV'));
  let size = $state('');
  let like = $state('');

  const open = (more: Partial<OpenIntent>): Promise<void> =>
    source.open({ paths: intent.paths, ...more }, intent.label);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void notices.attempt(() => open(like.trim() ? { like } : { changes: { ...named, ...(size && parseSize(size)) } }));
  }
</script>

<section class="column floating">
  <p class="title">What does {fileNameOf(intent.label)} hold?</p>
  {#await call('guess', intent.label)}
    <p class="muted" role="status">Looking at its bytes…</p>
  {:then guesses}
    <Guesses {guesses} onpick={(reading) => open({ changes: reading })} />
  {:catch error}
    <p class="muted">{sentence(problemOf(error))}</p>
  {/await}
  <form class="row wrap" onsubmit={submit}>
    <FormatPicker value={named.format!} onchange={(name) => notices.attempt(() => (named = changesNamed(name)))} />
    <input aria-label="Size" placeholder="1920x1080" size="10" bind:value={size} />
    <textarea
      class="grow"
      aria-label="v4l2-ctl output"
      rows="1"
      placeholder="or paste the output of v4l2-ctl --all"
      bind:value={like}></textarea>
    <button class="primary">Open</button>
  </form>
</section>

<style>
  section {
    z-index: 1;
    place-self: center;
    gap: 10px;
    width: min(860px, 96%);
    max-height: 96%;
    padding: 14px 16px;
  }
  section > * {
    flex: none;
  }
  .title {
    font-size: 15px;
    font-weight: 600;
  }
  form :global(select) {
    max-width: 190px;
  }
  textarea {
    min-width: 150px;
    height: 26px;
    padding: 3px 8px;
    resize: none;
  }
</style>
