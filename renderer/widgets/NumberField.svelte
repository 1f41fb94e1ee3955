<script lang="ts">
  interface Props {
    label: string;
    value: number | undefined;
    /** Given undefined when the field is emptied. */
    onchange: (value: number | undefined) => void;
    isChanged?: boolean;
    placeholder?: string;
    min?: number;
    step?: number | 'any';
  }

  const { label, value, onchange, isChanged = false, placeholder, min = 0, step = 1 }: Props = $props();
  /** What is being typed, which the value must not overwrite. */
  let draft = $state<string>();

  function input({ currentTarget: field }: { currentTarget: HTMLInputElement }): void {
    draft = field.value;
    if (field.validity.valid) onchange(field.value === '' ? undefined : field.valueAsNumber);
  }
</script>

<input
  type="number"
  aria-label={label}
  title={label}
  class:changed={isChanged}
  {min}
  {step}
  {placeholder}
  value={draft ?? value ?? ''}
  oninput={input}
  onblur={() => (draft = undefined)}
/>
