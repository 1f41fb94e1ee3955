/** What the page may ask about boards, and what ssh may ask the user. */
import type { NodeEntry } from '../model/nodes';

export interface Question {
  readonly id: number;
  /** In ssh's own words. */
  readonly prompt: string;
  /** A notice, such as to touch a security key, takes no answer. */
  readonly kind: 'secret' | 'yes-or-no' | 'notice';
}

export interface BoardCommands {
  /** Connects, if need be. `board` is like `ssh://pi@board`. */
  boardNodes(board: string): NodeEntry[];
  /** Newest first. */
  recentBoards(): string[];
  /** Those that are waiting, oldest first. */
  questions(): Question[];
  /** Null declines, which ends that login. */
  answer(id: number, text: string | null): void;
}
