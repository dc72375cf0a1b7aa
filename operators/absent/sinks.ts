// Facts about operators that we do not have, for those who must stand in for them.

/** By namespace, the operators that give each element of their input on, unchanged. */
const SINKS: Readonly<Record<string, string>> = {
  'Bonsai.Arduino': 'AnalogOutput DigitalOutput ServoOutput',
  'Bonsai.Audio': 'AudioPlayback AudioWriter UpdateBuffer UpdateListener UpdateSource UpdateSourceState',
  'Bonsai.DAQmx': 'AnalogOutput DigitalOutput',
  'Bonsai.FFmpeg': 'VideoWriter',
  'Bonsai.PulsePal': 'AbortPulseTrains SetFixedVoltage TriggerOutput UpdateDisplay',
  'Bonsai.Scripting': 'PythonSink',
  'Bonsai.Scripting.IronPython': 'PythonSink',
  'Bonsai.Vision': 'ImageWriter SaveExtrinsics SaveImage SaveIntrinsics VideoWriter',
  'Bonsai.Windows.Input': 'SendKeys SetCursorPosition',
};

export function isAbsentSink({ namespace, name }: { readonly namespace: string; readonly name: string }): boolean {
  return Object.hasOwn(SINKS, namespace) && SINKS[namespace].split(' ').includes(name);
}

/** Includes that do so. One that declares resources only adds to a list, which holds nothing here. */
const INCLUDED_SINKS: readonly string[] = ['BonVision:Logging.LogEvent', 'BonVision:Primitives.BonVisionResources'];

export const isAbsentIncludedSink = (path: string): boolean => INCLUDED_SINKS.includes(path.replace(/\.bonsai$/, ''));
