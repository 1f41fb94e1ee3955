/** ssh's questions, while they wait for the user. No answer is kept. */
import type { Question } from '../../core/bridge/board-commands';

function kindOf(prompt: string, hint: string): Question['kind'] {
  if (hint === 'none') return 'notice';
  return hint === 'confirm' || prompt.includes('(yes/no') ? 'yes-or-no' : 'secret';
}

export class Questions {
  private readonly waiting = new Map<number, { question: Question; resolve(text?: string): void }>();
  private count = 0;

  constructor(private readonly onChange: () => void) {}

  get all(): Question[] {
    return [...this.waiting.values()].map(({ question }) => question);
  }

  ask(prompt: string, hint: string, gone: AbortSignal): Promise<string | undefined> {
    const question = { id: ++this.count, prompt: prompt.trim(), kind: kindOf(prompt, hint) };
    gone.addEventListener('abort', () => this.answer(question.id));
    return new Promise((resolve) => {
      this.waiting.set(question.id, { question, resolve });
      this.onChange();
    });
  }

  answer(id: number, text?: string): void {
    this.waiting.get(id)?.resolve(text);
    if (this.waiting.delete(id)) this.onChange();
  }
}
