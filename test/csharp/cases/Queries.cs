using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Queries
{
    static class Program
    {
        static void Show<T>(IEnumerable<T> items) { Console.WriteLine(string.Join(" ", items)); }

        public static void Main()
        {
            var trials = new[] { new { Id = 1, Side = "L", Time = 0.5f }, new { Id = 2, Side = "R", Time = 1.25f }, new { Id = 3, Side = "L", Time = 0.1f } };
            var licks = new[] { Tuple.Create(1, 10), Tuple.Create(3, 30), Tuple.Create(1, 11) };
            Show(from trial in trials let ms = (int)(trial.Time * 1000) where ms > 100 orderby trial.Side descending, ms select new { trial.Id, ms });
            Show(from trial in trials join lick in licks on trial.Id equals lick.Item1 select trial.Side + lick.Item2);
            Show(from trial in trials join lick in licks on trial.Id equals lick.Item1 into own from lick in own.DefaultIfEmpty() select trial.Id + ":" + lick?.Item2);
            Show(from a in Enumerable.Range(1, 3) from b in Enumerable.Range(a, 2) let sum = a + b where sum % 3 != 0 select a * b);
            Show(from trial in trials group trial.Time by trial.Side into times select times.Key + times.Average() + "/" + times.Sum());
            Show(from int n in new object[] { 1, 2 } select n + 1);
            var numbers = new[] { 5, 3, 8, 3, 1 };
            Show(numbers.Union(new[] { 9, 5 }).Except(new[] { 8 }).Intersect(numbers.Reverse()).SkipWhile(n => n > 4).TakeWhile((n, i) => i < 2));
            Console.WriteLine("{0} {1} {2} {3} {4}", numbers.Average(), numbers.Max(n => n / 2.0), numbers.Sum(n => (byte)n), numbers.Aggregate("", (all, n) => all + n), numbers.LastOrDefault(n => n > 9));
            Console.WriteLine("{0} {1} {2} {3}", new int?[] { null, 2 }.Sum(), new double?[] { null }.Average(), new[] { 1, double.NaN }.Min(), new[] { 1, double.NaN }.Max());
            Console.WriteLine(numbers.ToLookup(n => n % 2)[1].Count() + " " + numbers.SequenceEqual(numbers.ToList()) + "abca".Distinct().Count() + new string("abc".Reverse().ToArray()));
            Console.WriteLine(trials[0] + " " + trials[0].Equals(new { Id = 1, Side = "L", Time = 0.5f }) + new[] { 1m, 2.50m }.Average());
            Show(numbers.GroupBy(n => n > 3, (large, group) => large + "" + group.Count()).Concat(numbers.ToDictionary(n => Guid.NewGuid()).Values.Select(n => n.ToString())));
        }
    }
}
