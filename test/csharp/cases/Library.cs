using System;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Library
{
    using System.Collections.ObjectModel;
    using System.Numerics;
    using System.Text.RegularExpressions;

    class Guarded
    {
        string Pick(int value) { return "private"; }
        protected string Pick(long value) { return "protected"; }
        public string Pick(double value) { return "public"; }
        public string Own() { return Pick(1); }
    }

    class Heir : Guarded { public string Inherited() { return Pick(1); } }

    static class Program
    {
        public static void Main()
        {
            Console.WriteLine(new Heir().Pick(1) + new Heir().Own() + new Heir().Inherited());
            var match = Regex.Match("lick 12 at 0.5\n", @"(?<port>\d+) at (.*)");
            Console.WriteLine(match.Success + match.Groups["port"].Value + match.Groups[1] + match.Index + match.Groups.Count + Regex.IsMatch("a", "^b"));
            Console.WriteLine(Regex.Replace("a1b22", @"(\d+)", "<$1$$>") + string.Join("|", new Regex(@"\s*([,;])").Split("a ,b;c")));
            foreach (Match each in Regex.Matches("1 22", @"\d+")) Console.WriteLine(each.Value + each.Length);
            var random = new Random(1);
            Func<float> next = () => (float)random.NextDouble() * 10;
            for (var i = 0; i < 6; i++)
            {
                var a = new Vector4(next(), next(), next(), next());
                var b = new Vector3(next(), next(), next());
                a.X += 1;
                Console.WriteLine("{0} {1} {2} {3} {4}", a.Length(), a / 3, Vector3.Normalize(b), Vector3.Dot(b, b * b - Vector3.One), -Vector2.One * b.Y);
            }
            var ports = new Collection<int> { 2, 1 };
            ports.Insert(0, ports[1]);
            Console.WriteLine(string.Join(",", ports) + ports.Count + ports.Sum() + new Lazy<int>(() => 4).Value);
        }
    }
}
