// Changes that are tried first. The daemon's dry run tells what one would do, and the operator is asked if need be.

import { Code, ConnectError, type CallOptions } from "@connectrpc/connect";
import { signal } from "@preact/signals";
import { daemon } from "./client";
import {
  attempt,
  knownWarnings,
  takeAnswer,
  requestFor,
  type Answer,
  type Intent,
  type Patch,
  type Update,
} from "./edits";
import { catchUp, settings } from "./link";

/** No single touch makes the room louder by more than this. */
export const MUCH_LOUDER_DB = 6;

/** To be spread into the request. */
export interface Guard {
  dryRun?: boolean;
  expectedRevision?: bigint;
}

export interface Change<T extends Answer = Answer> {
  /** The id of the Remark that shows a refusal or a warning. */
  key: string;
  /** Such as "Recall “Act 2”". */
  title: string;
  /** The word on the button that makes the change. */
  action: string;
  call: (guard: Guard, options: CallOptions) => Promise<T>;
  /** Without this, the operator is always asked. */
  askAboveDb?: number;
  /** Asks although the change is not loud. */
  isSurprise?: (trial: T) => boolean;
  /** What else the operator should know before saying yes. */
  note?: (trial: T) => string;
  /** A dry run that has been made already, so that the change need not wait for one. */
  trial?: T;
}

export interface Question {
  title: string;
  action: string;
  note?: string;
  /** Absent for what changes no sound, such as deleting a scene. */
  trial?: Answer;
}

export const question = signal<(Question & { answer: (yes: boolean) => void }) | undefined>(undefined);

/** Shows the confirmation. A newer one answers it with no. */
export function ask(asked: Question): Promise<boolean> {
  question.peek()?.answer(false);
  return new Promise((resolve) => {
    const answer = (yes: boolean): void => {
      question.value = undefined;
      resolve(yes);
    };
    question.value = { ...asked, answer };
  });
}

export const louderDb = (trial?: Answer): number => trial?.effect?.louderDb ?? 0;

export const stopsLimiter = ({ effect, settings: after }: Answer): boolean =>
  (effect?.keys.includes("limiter.enabled") ?? false) && after?.limiter?.enabled === false;

// The margin is for rounding: a rise of just the limit passes.
export const isLoud = (trial: Answer, limitDb = MUCH_LOUDER_DB): boolean =>
  louderDb(trial) > limitDb + 0.05 || stopsLimiter(trial);

const isCoveredBy = (trial: Answer, agreed: Answer): boolean =>
  louderDb(trial) <= louderDb(agreed) + 0.5 &&
  (trial.effect?.keys ?? []).every((key) => agreed.effect?.keys.includes(key));

const OVERTAKEN = Symbol();
/** A controller that sends all the time moves the revision on for ever, and must not lock the operator out. */
const GUARDED_TRIES = 2;

/** Makes a dry run, asks if need be, and then makes the change. The result is undefined if it was not made. */
export async function confirmChange<T extends Answer>(change: Change<T>): Promise<T | undefined> {
  const { key, title, action, call, askAboveDb } = change;
  let agreed: T | undefined;
  for (let tries = 0; ; ++tries) {
    const trial =
      (tries === 0 && change.trial) || (await attempt(key, (options) => call({ dryRun: true }, options)));
    if (!trial) return undefined;
    const harmless = askAboveDb !== undefined && !isLoud(trial, askAboveDb) && !change.isSurprise?.(trial);
    if (!harmless && !(agreed && isCoveredBy(trial, agreed))) {
      if (!(await ask({ title, action, note: change.note?.(trial), trial }))) return undefined;
      agreed = trial;
      tries = 0;
    }
    const known = knownWarnings();
    const guard = tries < GUARDED_TRIES ? { expectedRevision: trial.revision } : {};
    const answer = await attempt<T | typeof OVERTAKEN>(key, (options) =>
      call(guard, options).catch((failure: unknown) => {
        if (tries < GUARDED_TRIES && ConnectError.from(failure).code === Code.Aborted) return OVERTAKEN;
        throw failure;
      }),
    );
    if (answer === OVERTAKEN) continue;
    if (answer) {
      takeAnswer(key, answer, known);
      await catchUp();
    }
    return answer;
  }
}

/** An update that goes through at once, unless it would make the room much louder or `always` is set. */
export function confirmUpdate(
  key: string,
  title: string,
  update: Intent,
  always = false,
): Promise<Answer | undefined> {
  const present = settings.peek();
  if (!present) return Promise.resolve(undefined);
  const request = requestFor(update, present);
  return confirmChange({
    key,
    title,
    action: "Change",
    askAboveDb: always ? undefined : MUCH_LOUDER_DB,
    call: (guard, options) => daemon.updateSettings({ ...request, ...guard } as Update, options),
  });
}

/** Without a patch, the setting `name` returns to its default. */
export const setOrReset = (key: string, name: string, patch?: Patch): Promise<Answer | undefined> =>
  confirmUpdate(key, key, patch ? { settings: patch } : { reset: [name] });
