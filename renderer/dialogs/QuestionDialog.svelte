<script lang="ts">
  import { Dialog } from 'bits-ui';
  import type { Question } from '../../core/bridge/board-commands';
  import { callWindow } from '../bridge';

  const { question }: { question: Question } = $props();

  let secret = $state('');

  const prompt = $derived(question.prompt.replace(/ \(yes\/no.*\)\?$/, '?'));

  function answer(text: string | null): void {
    secret = '';
    void callWindow('answer', question.id, text);
  }

  function submit(event: Event): void {
    event.preventDefault();
    answer(question.kind === 'secret' ? secret : 'yes');
  }

  const decline = (): void => answer(question.kind === 'yes-or-no' ? 'no' : null);
</script>

<Dialog.Root open onOpenChange={decline}>
  <Dialog.Portal>
    <Dialog.Overlay class="veil question" />
    <Dialog.Content class="dialog floating column question" interactOutsideBehavior="ignore">
      <Dialog.Title class="dialog-title">ssh asks</Dialog.Title>
      <form class="column scroll" onsubmit={submit}>
        <p id="ssh-prompt">{prompt}</p>
        {#if question.kind === 'secret'}
          <input type="password" aria-labelledby="ssh-prompt" autocomplete="off" bind:value={secret} />
          <p class="muted">It goes to ssh, and is not stored.</p>
        {/if}
        <div class="row buttons">
          <button type="button" onclick={decline}>{question.kind === 'yes-or-no' ? 'No' : 'Cancel'}</button>
          {#if question.kind !== 'notice'}
            <button class="primary">{question.kind === 'secret' ? 'Log in' : 'Yes'}</button>
          {/if}
        </div>
      </form>
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  :global(.veil.question),
  :global(.dialog.question) {
    z-index: 30;
  }
  form {
    gap: 12px;
    padding: 2px;
  }
  #ssh-prompt {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
    user-select: text;
  }
</style>
