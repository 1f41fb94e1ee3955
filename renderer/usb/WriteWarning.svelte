<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { Dialog } from 'bits-ui';

  interface Props {
    name: string;
    bytes: string;
    onanswer: (writes: boolean) => void;
  }

  const { name, bytes, onanswer }: Props = $props();
</script>

<Dialog.Root open onOpenChange={() => onanswer(false)}>
  <Dialog.Portal>
    <Dialog.Overlay class="veil" />
    <Dialog.Content class="dialog floating column">
      <Dialog.Title class="dialog-title row">
        <TriangleAlert size={17} class="warning" />Write to {name}?
      </Dialog.Title>
      <p>
        Trial writes to extension units have destroyed cameras: some of these controls erase the firmware. Write only a
        value that comes from the camera's maker, or that is known to be safe on this very model.
      </p>
      <p class="muted">These bytes will be sent once, in this order:</p>
      <p class="mono bytes scroll">{bytes.match(/../g)?.join(' ')}</p>
      <div class="row buttons">
        <button class="primary" onclick={() => onanswer(false)}>Cancel</button>
        <button class="error" onclick={() => onanswer(true)}>Write to the camera</button>
      </div>
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  .bytes {
    padding: 7px 10px;
    border-radius: 5px;
    background: var(--window);
  }
</style>
