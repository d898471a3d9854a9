import type { Command } from 'commander';
import { generate } from '../../generate';
import type { GenerateRequest } from '../../generate/request';
import { interruptibly } from '../signals';
import { STATUS, type Status } from '../status';
import { print, printJson } from '../terminal';

/** Each family is a subcommand whose flags are the fields of its request. */
export async function printInstance({ json, ...fields }: { json?: boolean }, command: Command): Promise<Status> {
  const text = interruptibly(() => generate({ family: command.name(), ...fields } as GenerateRequest));
  if (json) printJson({ schema: 1, text });
  else print(text);
  return STATUS.done;
}
