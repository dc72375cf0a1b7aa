import { PassThrough } from 'node:stream';
import { expect, it, onTestFinished, vi } from 'vitest';
import { listenToKeys } from '../../operators/kit/keyboard/terminal.js';

it('hands Ctrl-C to the listeners without a signal, which on Windows would end the process at once', async () => {
  const terminal = Object.assign(new PassThrough(), { isTTY: true, isRaw: false, setRawMode: vi.fn() });
  const kill = vi.spyOn(process, 'kill').mockReturnValue(true);
  const emit = vi.spyOn(process, 'emit').mockReturnValue(true as never);
  onTestFinished(() => void vi.restoreAllMocks());
  onTestFinished(listenToKeys(terminal, vi.fn(), vi.fn()));
  terminal.write('\x03');
  await vi.waitFor(() => expect(emit).toHaveBeenCalledWith('SIGINT', 'SIGINT'));
  expect(kill).not.toHaveBeenCalled();
});
