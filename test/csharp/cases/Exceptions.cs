using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Exceptions
{
    class RigException : InvalidOperationException
    {
        public RigException(string message, int code) : base(message + "!") { Code = code; }
        public int Code { get; private set; }
    }

    class Silent : Exception { }

    class Valve : IDisposable
    {
        readonly string name;
        public Valve(string name) { this.name = name; }
        public void Dispose() { Console.WriteLine("closed " + name); }
    }

    static class Program
    {
        static void Try(Action action)
        {
            try { action(); Console.WriteLine("fine"); }
            catch (Exception error) { Console.WriteLine(error.GetType().Name + ": " + error.Message); }
        }

        static void Kind(Action action)
        {
            try { action(); } catch (Exception error) { Console.WriteLine(error.GetType().Name); }
        }

        static int Leave()
        {
            var n = 1;
            using (Valve a = new Valve("a"), b = new Valve("b"))
            using (null)
                try { return n; } finally { n++; Console.WriteLine("finally " + n); }
        }

        static IEnumerable<int> Count(int from)
        {
            try { while (true) { if (from > 3) yield break; yield return from++; } }
            finally { Console.WriteLine("released"); }
        }

        public static void Main()
        {
            int zero = 0, most = int.MaxValue;
            string text = null;
            int? none = null;
            Try(() => Console.WriteLine(1 / zero));
            Try(() => Console.WriteLine(checked(most + 1)));
            Try(() => { checked { var small = (byte)most; } });
            Try(() => Console.WriteLine(text.Length));
            Try(() => text.ToString());
            Try(() => Console.WriteLine((int)none));
            Try(() => Console.WriteLine((new int[1])[1]));
            Try(() => Console.WriteLine(new List<int>()[0]));
            Try(() => Console.WriteLine(new Dictionary<string, int>()["a"]));
            Try(() => new Dictionary<int, int> { { 1, 1 }, { 1, 2 } }.Clear());
            Try(() => new int[0].First());
            Try(() => new[] { 1, 2 }.Single(n => n > 0));
            Try(() => new Queue<int>().Dequeue());
            Try(() => { var list = new List<int> { 1 }; foreach (var n in list) list.Add(n); });
            Try(() => { throw new ArgumentNullException("rate"); });
            Try(() => { throw new ArgumentOutOfRangeException("rate", "too high"); });
            Try(() => { throw new Silent(); });
            Try(() => { throw new NotImplementedException(); });
            Kind(() => int.Parse("x"));
            Kind(() => int.Parse(text));
            Kind(() => byte.Parse("300"));
            Kind(() => "abc".Substring(4));
            Kind(() => Console.WriteLine("abc"[3]));
            Kind(() => Console.WriteLine(new int[zero - 1]));
            Kind(() => string.Format("{1}", 1));
            Kind(() => ((List<int>)null).Sum());
            try
            {
                try { throw new RigException("dry", 7); }
                catch (RigException error) when (error.Code == 8) { Console.WriteLine("wrong"); }
                catch (SystemException error) { if (error is RigException) throw new Exception("outer", error); throw; }
                finally { Console.WriteLine("inner"); }
            }
            catch (Exception error) { Console.WriteLine(error.Message + " " + error.InnerException.Message + ((RigException)error.InnerException).Code); }
            Console.WriteLine(Leave());
            var counted = Count(1);
            Console.WriteLine(counted.First() + " " + counted.Sum());
            using (var walker = counted.GetEnumerator()) while (walker.MoveNext() && walker.Current < 2) Console.WriteLine(walker.Current);
            for (var i = 0; i < 4; i++)
            {
                switch (i) { case 0: continue; case 1: break; default: try { continue; } finally { Console.Write("f"); } }
                Console.Write(i);
            }
            Console.WriteLine();
        }
    }
}
