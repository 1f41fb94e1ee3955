import { createContext } from 'svelte';
import type { Workspace } from './workspace.svelte';

/** A component belongs to one workspace for its whole life, and finds it here. */
export const [useWorkspace, provideWorkspace] = createContext<Workspace>();
