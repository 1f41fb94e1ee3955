/** The page imports this before all else, so that the painter's code is fetched while the page's own runs. */
import { Crew } from '../workers/crew';

let crew: Crew | undefined = new Crew();
crew.painter.start();

/** Only once, so that the crew is freed with its workspace. */
export function takeFirstCrew(): Crew | undefined {
  const taken = crew;
  crew = undefined;
  return taken;
}
