using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Generics
{
    class Ring<T> : IEnumerable<T>
    {
        public static int Count;
        readonly T[] items;
        int next;
        public Ring(int size) { items = new T[size]; Count++; }
        public T this[int index] { get { return items[index % items.Length]; } set { items[index % items.Length] = value; } }
        public void Add(T item) { this[next++] = item; }
        public Ring<R> Map<R>(Func<T, R> map) { var ring = new Ring<R>(items.Length); foreach (var item in this) ring.Add(map(item)); return ring; }
        public IEnumerator<T> GetEnumerator() { foreach (var item in items) yield return item; }
        IEnumerator IEnumerable.GetEnumerator() { return GetEnumerator(); }
        public class Node { public T Value; public Node Next; }
    }

    abstract class Filter<T> { public abstract T Apply(T value); public virtual R Then<R>(T value, Func<T, R> then) { return then(Apply(value)); } }
    class Halve : Filter<int>
    {
        public override int Apply(int value) { return value / 2; }
        public override R Then<R>(int value, Func<int, R> then) { return base.Then(value + 2, then); }
    }

    class Key : IEquatable<Key>
    {
        public int Id; public string Note;
        public bool Equals(Key other) { return other != null && Id == other.Id; }
        public override bool Equals(object other) { return Equals(other as Key); }
        public override int GetHashCode() { return Id.GetHashCode() % 2; }
    }

    class ByLength : IComparer<string>, IEqualityComparer<string>
    {
        public int Compare(string a, string b) { return a.Length - b.Length; }
        public bool Equals(string a, string b) { return a.Length == b.Length; }
        public int GetHashCode(string text) { return text.Length; }
    }

    static class Program
    {
        static string Kind(int value) { return "int"; }
        static string Kind(object value) { return "object"; }
        static string KindOf<T>(T value) { return Kind(value) + typeof(T).Name + default(T) + (value == null); }
        static T Largest<T>(params T[] items) where T : IComparable<T> { var best = items[0]; foreach (var item in items) if (item.CompareTo(best) > 0) best = item; return best; }
        static T Make<T>() where T : new() { return new T(); }
        static bool Same<T>(T a, T b) { return EqualityComparer<T>.Default.Equals(a, b) && a.Equals(b); }
        static T? Maybe<T>(T value, bool has) where T : struct { return has ? value : (T?)null; }
        static T As<T>(object value) { return (T)value; }
        static int Depth<T>(T value, int left) { return left == 0 ? 0 : 1 + Depth(value, left - 1); }
        static int Nest<T>(T value, int left) { return left == 0 ? 1 : Nest(new[] { value }, left - 1) + Nest(Tuple.Create(value), left - 1); }
        static IEnumerable<T> Twice<T>(this IEnumerable<T> items) { return items.Concat(items); }

        public static void Main()
        {
            var ring = new Ring<int>(3) { 1, 2, 3, 4 };
            ring[1] *= 10;
            Console.WriteLine(string.Join(" ", ring.Map(n => n / 4f).Twice()) + " " + Ring<int>.Count + Ring<float>.Count + Ring<string>.Count);
            Console.WriteLine(KindOf(1) + KindOf("a") + KindOf(1.5f) + Largest(1, 2.5, 2) + Largest("b", "a") + Depth('c', 3) + Nest(1, 3));
            Console.WriteLine(Make<Key>().Id + " " + Make<int>() + " " + Make<List<int>>().Count + " " + Maybe(2, true) + Maybe(2, false) + As<long>(5L));
            Filter<int> filter = new Halve();
            Console.WriteLine(filter.Then(9, n => n + "!") + new Ring<string>.Node { Value = "v", Next = new Ring<string>.Node() }.Value);
            var keys = new[] { new Key { Id = 1, Note = "a" }, new Key { Id = 3 }, new Key { Id = 1, Note = "b" } };
            var notes = new Dictionary<Tuple<Key, int>, string> { { Tuple.Create(keys[0], 0), "first" } };
            Console.WriteLine(keys.Distinct().Count() + " " + Same(keys[0], keys[2]) + (keys[0] == keys[2]) + notes[Tuple.Create(keys[2], 0)] + keys.ToList().IndexOf(keys[2]));
            var words = new List<string> { "ccc", "a", "bb", "d" };
            words.Sort(new ByLength());
            Console.WriteLine(string.Join(",", words) + " " + string.Join(",", words.Distinct(new ByLength())));
            try { As<int>(5L); } catch (InvalidCastException) { Console.WriteLine("not an int"); }
        }
    }
}
