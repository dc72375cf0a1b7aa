using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Structs
{
    interface ICounter { void Bump(); int Count { get; } }

    struct Counter : ICounter
    {
        int count;
        public Counter(int count) : this() { this.count = count; }
        public int Count { get { return count; } set { count = value; } }
        public void Bump() { count++; }
        public Counter Snapshot() { var before = this; Bump(); return before; }
        public void Reset() { this = new Counter(100); }
    }

    struct Pair { public Counter Left; public Counter Right; public string Label; }

    struct Money : IComparable<Money>
    {
        public readonly int Cents;
        public Money(int cents) { Cents = cents; }
        public static Money operator +(Money a, Money b) { return new Money(a.Cents + b.Cents); }
        public static Money operator -(Money a) { return new Money(-a.Cents); }
        public static Money operator ++(Money a) { return new Money(a.Cents + 1); }
        public static bool operator >(Money a, Money b) { return a.Cents > b.Cents; }
        public static bool operator <(Money a, Money b) { return a.Cents < b.Cents; }
        public static implicit operator Money(int cents) { return new Money(cents); }
        public static explicit operator double(Money money) { return money.Cents / 100.0; }
        public int CompareTo(Money other) { return Cents.CompareTo(other.Cents); }
        public override string ToString() { return Cents + "c"; }
    }

    class Holder
    {
        public Counter Field;
        public readonly Counter Fixed;
        public Counter Property { get; set; }
        public static Pair Shared;
    }

    static class Program
    {
        static void Bump(ref Counter counter) { counter.Bump(); }
        static void Swap<T>(ref T a, ref T b) { T held = a; a = b; b = held; }
        static int Twice<T>(T counter) where T : ICounter { counter.Bump(); counter.Bump(); return counter.Count; }

        public static void Main()
        {
            var holder = new Holder();
            holder.Field.Bump(); holder.Fixed.Bump(); holder.Property.Bump(); Bump(ref holder.Field);
            Console.WriteLine(holder.Field.Count + " " + holder.Fixed.Count + " " + holder.Property.Count);
            var pairs = new Pair[2];
            pairs[0].Left.Bump(); pairs[1].Right.Count += 5; Holder.Shared.Left.Count++;
            var copy = pairs[0];
            copy.Left.Bump();
            Swap(ref pairs[0].Left, ref pairs[1].Right);
            Console.WriteLine("{0} {1} {2} {3}", pairs[0].Left.Count, pairs[1].Right.Count, copy.Left.Count, Holder.Shared.Left.Count);
            var counter = new Counter(1);
            Console.WriteLine(counter.Snapshot().Count + " " + counter.Count + " " + Twice(counter) + " " + counter.Count);
            ICounter boxed = counter;
            boxed.Bump();
            var back = (Counter)boxed;
            boxed.Bump();
            counter.Reset();
            Console.WriteLine(boxed.Count + " " + back.Count + " " + counter.Count);
            var repeated = Enumerable.Repeat(new Counter { Count = 7 }, 2).ToArray();
            repeated[0].Bump();
            foreach (var each in repeated) { each.Bump(); Console.Write(each.Count + ","); }
            Pair unset;
            unset.Label = "x"; unset.Left = unset.Right = default(Counter);
            Console.WriteLine(unset.Equals(new Pair { Label = "x" }) + " " + new HashSet<Counter>(repeated) { new Counter(7) }.Count);
            Money money = 250;
            money += 5; money++;
            Money? maybe = null;
            Console.WriteLine("{0} {1} {2} [{3}] {4} {5}", money, -money, (double)money, maybe + money, maybe > money, (maybe ?? 1) < money);
            Console.WriteLine(string.Join(" ", new Money[] { 3, 1, 2 }.OrderBy(each => each)) + new Money[] { 3, 9 }.Max());
        }
    }
}
