using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Delegates
{
    delegate bool Parser(string text, out int value);

    class LickArgs : EventArgs { public int Port { get; set; } }

    interface IBell { event Action Rung; void Ring(); }
    class Bell : IBell { public event Action Rung; public void Ring() { Rung(); } }

    class Sensor
    {
        Action changed;
        public event EventHandler<LickArgs> Licked;
        public event Action Changed { add { Console.WriteLine("add"); changed += value; } remove { changed -= value; } }
        public void Lick(int port) { var handler = Licked; if (handler != null) handler(this, new LickArgs { Port = port }); changed?.Invoke(); }
        public void Hear(object sender, LickArgs args) { Console.WriteLine("heard " + args.Port + " " + (sender == this)); }
    }

    static class Program
    {
        static string Run(Func<int> make) { return "int"; }
        static string Run(Func<double> make) { return "double"; }
        static string Run(Action act) { return "void"; }
        static int Sum(int first = 1, int second = 2, params int[] rest) { return first * 100 + second * 10 + rest.Length; }
        static int Log(int value) { Console.Write(value + ">"); return value; }

        public static void Main()
        {
            var sensor = new Sensor();
            sensor.Lick(0);
            sensor.Licked += sensor.Hear;
            sensor.Licked += (sender, args) => Console.WriteLine("lambda " + args.Port);
            sensor.Licked += delegate { Console.WriteLine("bare"); };
            sensor.Changed += () => Console.WriteLine("changed");
            sensor.Lick(1);
            sensor.Licked -= new EventHandler<LickArgs>(sensor.Hear);
            sensor.Lick(2);
            var actions = new List<Func<int>>();
            for (int i = 0; i < 2; i++) { int own = i; actions.Add(() => i * 10 + own); }
            foreach (var n in new[] { 5, 6 }) actions.Add(() => n);
            Console.WriteLine(string.Join(" ", actions.Select(act => act())));
            Parser parse = int.TryParse;
            Parser constant = (string text, out int value) => { value = 4; return true; };
            int parsed;
            Console.WriteLine(parse("12", out parsed) + " " + parsed + parse("x", out parsed) + parsed + constant("", out parsed) + parsed);
            Func<int, int> factorial = null;
            factorial = n => n < 2 ? 1 : n * factorial(n - 1);
            Func<int, Func<int, int>> adder = a => b => a + b;
            Console.WriteLine(factorial(13) + " " + adder(1)(2) + Run(() => 1) + Run(() => 1f) + Run(() => Console.Write("")) + Run(() => (byte)1));
            Console.WriteLine(Sum() + " " + Sum(second: Log(5), first: Log(6)) + " " + Sum(1, 2, 3, 4) + " " + Sum(1, 2, new int[3]));
            IBell bell = new Bell();
            bell.Rung += () => Console.WriteLine("rung");
            bell.Ring();
            Func<object, Sensor> narrow = any => { Console.Write(any is string); return sensor; };
            Func<string, object> wide = narrow;
            Console.WriteLine(wide("x") + " " + Math.DivRem(-7, 2, out parsed) + parsed);
            Func<int> both = () => Log(1);
            both += () => Log(2);
            Console.WriteLine(both() + " " + string.Join(",", new[] { "1", "22" }.Select(int.Parse).Select(Convert.ToDouble).Select(Math.Sqrt)));
        }
    }
}
