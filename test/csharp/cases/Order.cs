using System;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Order
{
    // When things are worked out, and how often.
    class Cell
    {
        public static int Reads;
        int value;
        public int Value { get { Reads++; return value; } set { this.value = value % 10; } }
        public int[] Items = new int[3];
        public Cell Next;
        public readonly List<int> List = new List<int> { 1 };
        public Dictionary<string, int> Table { get; } = new Dictionary<string, int>();
        public string this[int row, string column = "c"] { get { return row + column; } }
    }

    class Base
    {
        public virtual string Name { get; set; }
        public virtual string Greet(string to = "base") { return "Base " + to; }
        public string Take(int value) { return "Base int"; }
        public virtual int Size { get { return 1; } protected set { } }
    }

    class Derived : Base
    {
        public override string Name { get { return base.Name + "!"; } }
        public override string Greet(string to = "derived") { return "Derived " + to; }
        public string Take(double value) { return "Derived double"; }
        public override int Size { get { return base.Size + 1; } }
    }

    struct Cached
    {
        int calls;
        public int Calls { get { return ++calls; } }
        public int this[int index] { get { return calls; } set { calls = value; } }
    }

    static class Late
    {
        public static readonly int Value = Program.Log(7);
        static Late() { Console.Write("late>"); }
        public static int Twice(this int value) { return value * 2; }
        public static bool IsNone(this string text) { return text == null; }
    }

    static class Program
    {
        public static int Log(int value) { Console.Write(value + ">"); return value; }
        static Cell Get(Cell cell) { Console.Write("get>"); return cell; }
        static int Change(ref int value) { return value += 10; }
        static IEnumerable<int> Lazy(int count) { Console.Write("start>"); while (count-- > 0) yield return Log(count); }
        static string Count(params object[] items) { return items == null ? "null" : items.Length.ToString(); }
        static IEnumerable<string> Walk(Cell cell) { for (; cell != null; cell = cell.Next) foreach (var item in cell.List) yield return "" + item; }

        public static void Main()
        {
            var cell = new Cell { Value = 15, List = { 2 }, Table = { { "a", 1 } }, Next = new Cell { Items = { [1] = 4 } } };
            Get(cell).Value += Log(7);
            Console.WriteLine((cell.Value = 33) + " " + cell.Value++ + " " + Cell.Reads + cell.Next.Items[1] + cell[1] + cell[column: "x", row: 2]);
            int i = 0, j = 1;
            cell.Items[i++] = cell.Items[i++] = i++ + ++i;
            Console.WriteLine(string.Join(",", cell.Items) + " " + (j + Change(ref j) + j) + " " + (j += j = 2) + string.Join("", Walk(cell)));
            Console.WriteLine(cell.Next?.Next?.Items[Log(9)] + "|" + (cell?.Items.Length ?? Log(8)) + (false && Log(1) > 0 | Log(2) > 0) + (true | Log(3) > 0));
            var lazy = Lazy(2).Select(Log);
            Console.Write("made>");
            Console.WriteLine(lazy.First() + " " + lazy.Take(0).Count() + lazy.Any(n => n == 0));
            Derived derived = new Derived { Name = "n" };
            Base seen = derived;
            Console.WriteLine(string.Join(",", derived.Name, seen.Greet(), derived.Greet(), derived.Take(1), seen.Take(1), seen.Size));
            var cached = new Cached();
            cached[0] = 5;
            var other = cached;
            Console.WriteLine(cached.Calls + " " + cached.Calls + " " + other.Calls);
            Console.WriteLine(Log(1).Twice() + " " + Late.Value + ((string)null).IsNone());
            Console.WriteLine(Count() + Count(null) + Count((object)null) + Count(new[] { "a", "b" }) + Count(new[] { 1, 2 }) + Count(1, null));
            string text = null;
            text += 1; text += 'c'; text += 1.50m; text += null;
            object any = 1;
            any += "s";
            Console.WriteLine(text + any + (1 + 2 + "" + 1 + 2) + 5 / 2 * 2.0 + (float)1 / 3 + 1e21 + -0.0 + (byte)200 * (sbyte)-2 + 7 % -3);
            object[] boxes = { 1, 1L, "1", '1', 1.0, null, DayOfWeek.Monday, new[] { 1 }, Tuple.Create(1), (int?)1, new List<int>() };
            Console.WriteLine(string.Join("", boxes.Select(box => box is int ? "i" : box is IComparable ? "c" : box is IEnumerable<int> ? "e" : "-")));
            Console.WriteLine(boxes.Distinct().Count() + " " + boxes.Contains(1L) + Array.IndexOf(boxes, '1') + boxes.OfType<string>().Count());
            var shared = new[] { "a" };
            IList<string> view = shared;
            IEnumerable<object> objects = view;
            shared[0] = "b";
            Console.WriteLine(view[0] + objects.First() + (view == (object)shared) + ReferenceEquals(shared, view) + new[] { "b", "A", "a", "B" }.OrderBy(s => s, StringComparer.Ordinal).Last());
        }
    }
}
