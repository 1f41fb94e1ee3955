import { z } from 'zod';

/** How the user likes the window. */
export const preferencesSchema = z.object({
  theme: z.enum(['dark', 'light']).default('dark'),
  /** The sizes of resizable panels, as their widget saves them. */
  panels: z.record(z.string().max(200), z.string().max(2000)).default({}),
  sidePanel: z.string().max(40).default('reading'),
  bottomPanel: z.string().max(40).default('hex'),
  recordingFolder: z.string().optional(),
});

export type Preferences = z.infer<typeof preferencesSchema>;
