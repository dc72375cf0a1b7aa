import { expect, it } from 'vitest';
import { labGiving, linesOf } from './lab.js';

const members = `
  static TimeSpan S(double seconds) { return TimeSpan.FromSeconds(seconds); }
  static IObservable<int> R(int start, int count) { return Observable.Range(start, count); }
  static IObservable<long> Ticks { get { return Observable.Interval(S(1)); } }
  event Action<int> Changed;
  event EventHandler<string> Told;`;

it.each([
  ['R(1, 2).Merge(R(10, 2))', '1 10 2 11'],
  ['R(1, 2).Concat(Observable.Return(7)).StartWith(8, 9)', '8 9 1 2 7'],
  ['from a in R(1, 2) from b in new[] { 10, 20 } where a + b != 21 select a + b', '11 12 22'],
  ['Ticks.Take(3).Timestamp(HighResolutionScheduler.Default).Select(x => x.Timestamp.Second)', '1 2 3'],
  ['Observable.Timer(S(90)).Select(_ => DateTime.UtcNow.ToString("yyyy mm:ss"))', '2020 01:30'],
  ['Ticks.Take(5).Buffer(S(2.6)).Select(x => x.Sum())', '1 9'],
  ['R(1, 5).Buffer(2, 1).Where(x => x.Count == 2).Select(x => x[1] * x[0])', '2 6 12 20'],
  ['Ticks.CombineLatest(Observable.Timer(S(1.5)), (a, b) => a - b).TakeUntil(Observable.Timer(S(3.5)))', '0 1 2'],
  ['Ticks.Take(2).Select(n => Observable.Timer(S(1.5)).Select(_ => n)).Switch()', '1'],
  ['Ticks.Timeout(S(0.5)).Catch((TimeoutException e) => Observable.Return(-1L))', '-1'],
  ['Observable.Generate(1, n => n < 4, n => n + 1, n => n, n => S(n)).Select(_ => DateTime.UtcNow.Second)', '1 3 6'],
  ['((IObservable<object>)R(1, 1).Select(n => new { n })).Select(any => "" + any)', '{ n = 1 }'],
  ['R(1, 3).Publish(xs => xs.Zip(xs.Skip(1), (a, b) => a * b))', '2 6'],
  ['R(1, 4).GroupBy(n => n % 2).SelectMany(g => g.Sum().Select(sum => g.Key + ":" + sum))', '1:4 0:6'],
  ['R(1, 4).Scan((a, b) => a * b).SkipWhile(n => n < 2).Average()', '10.666666666666666'],
  ['R(1, 4).FirstAsync(n => n > 2).Concat(R(0, 0).LastOrDefaultAsync()).Concat(R(1, 3).Count())', '3 0 3'],
  ['R(1, 1).Finally(() => Console.WriteLine("end")).Repeat(2)', '1 end 1 end'],
  ['Observable.Using(() => Disposable.Create(() => Console.WriteLine("closed")), _ => R(1, 1))', '1 closed'],
  [
    'Observable.FromEvent<int>(h => Changed += h, h => Changed -= h).Take(2).Merge(R(5, 3).Do(n => Changed?.Invoke(n)).IgnoreElements())',
    '5 6',
  ],
  [
    'Observable.FromEventPattern<string>(h => Told += h, h => Told -= h).Select(e => e.EventArgs).TakeUntil(R(0, 1).Do(_ => Told(this, "hi")))',
    'hi',
  ],
  [
    `Observable.Create<int>(observer => {
       var latest = new BehaviorSubject<int>(1);
       var listening = latest.Subscribe(observer);
       Observable.Timer(S(1)).Subscribe(_ => latest.OnNext(latest.Value + 1), latest.OnCompleted);
       return () => listening.Dispose();
     })`,
    '1 2',
  ],
  [
    'Observable.Defer(() => { var n = 0; var shared = Ticks.Select(_ => ++n).Publish().RefCount(); return shared.Merge(shared).Take(4); })',
    '1 1 2 2',
  ],
])('%s', async (sequence, printed) => {
  const file = labGiving(`return (${sequence}).Select(value => value.ToString());`, { members });
  expect((await linesOf(file)).join(' ')).toBe(printed);
});
