using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Collections
{
    static class Program
    {
        static void Show<T>(IEnumerable<T> items) { Console.WriteLine(string.Join(" ", items)); }

        public static void Main()
        {
            var table = new Dictionary<string, int> { { "a", 1 }, { "b", 2 }, { "c", 3 }, { "d", 4 } };
            table.Remove("a"); table.Remove("c"); table["e"] = 5; table["f"] = 6; table["g"] = 7; table["b"]++;
            Show(table);
            Console.WriteLine(table.Count + " " + table.Keys.First() + table.Values.Sum() + table.ContainsValue(3));
            var set = new HashSet<int> { 3, 1, 2 };
            set.Remove(3); set.UnionWith(new[] { 9, 1, 8 }); set.IntersectWith(new[] { 8, 9, 2 });
            Show(set);
            var stack = new Stack<char>("abc");
            stack.Push(stack.Pop());
            Show(stack);
            Show(new SortedDictionary<string, int>(table) { { "A", 0 } });
            var random = new Random(3);
            foreach (var size in new[] { 3, 12, 60 })
            {
                var ties = Enumerable.Range(0, size).Select(n => Tuple.Create(random.Next(4), n)).ToList();
                ties.Sort((a, b) => a.Item1.CompareTo(b.Item1));
                Show(ties.Select(each => each.Item2));
            }
            var list = new List<int> { 4, 8, 6 };
            list.InsertRange(1, list); list.RemoveAll(n => n == 8); list.Reverse(); list.AddRange(list.GetRange(0, 2)); list.RemoveRange(1, 1);
            Show(list.ConvertAll(n => n * 0.5));
            Console.WriteLine(list.FindIndex(n => n == 4) + " " + list.Find(n => n > 9) + list.LastIndexOf(6) + new List<int> { 1, 5 }.BinarySearch(3));
            int[] keys = { 3, 1, 2 };
            string[] names = { "c", "a", "b" };
            Array.Sort(keys, names); Array.Resize(ref keys, 5); Array.Copy(keys, 0, keys, 2, 3); Array.Reverse(names);
            Show(keys); Show(names);
            int[,] grid = { { 1, 2, 3 }, { 4, 5, 6 } };
            var jagged = new double[2][];
            jagged[1] = new[] { 1, 2.5 };
            var at = 0;
            jagged[1][at++] += grid[1, at];
            var total = 0;
            foreach (var cell in grid) total = total * 2 + cell;
            Console.WriteLine(total + " " + jagged[1][0] + " " + (jagged[0] == null) + grid + jagged + Array.IndexOf(names, "a"));
            var bytes = BitConverter.GetBytes(-2.5f).Concat(BitConverter.GetBytes((ushort)513)).ToArray();
            var shorts = new short[3];
            Buffer.BlockCopy(bytes, 0, shorts, 0, 6);
            Console.WriteLine(BitConverter.ToString(bytes) + BitConverter.ToSingle(bytes, 0) + " " + string.Join(",", shorts));
        }
    }
}
