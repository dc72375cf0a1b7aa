using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Text
{
    using System.Globalization;
    using System.Text;
    using static System.Math;
    using Table = System.Collections.Generic.Dictionary<string, string>;

    static class Program
    {
        static string Width(long value) { return "long"; }
        static string Width(ulong value) { return "ulong"; }
        static string Width(float value) { return "float"; }

        public static void Main()
        {
            var culture = CultureInfo.InvariantCulture;
            double number;
            Console.WriteLine(1.5.ToString("F2", culture) + 2.5f.ToString(culture) + double.Parse("1e3", culture) + double.TryParse("4.5", NumberStyles.Float, culture, out number) + number);
            Console.WriteLine(int.Parse("ff", NumberStyles.HexNumber) + " " + Convert.ToInt32("101", 2) + Convert.ToDouble("2.5", culture) + Convert.ToString(5, 2).PadLeft(8, '0'));
            Console.WriteLine(string.Join("|", " a, b;c ".Trim().Split(',', ';').Select(part => part.Trim(' ', 'c').ToUpper())) + string.Concat("a", 1, null) + "x".Equals("X", StringComparison.OrdinalIgnoreCase));
            var letter = 'a';
            letter++; letter += (char)1;
            Console.WriteLine(letter + " " + (letter - 'a') + (letter > 'b') + (int)letter + char.IsDigit(letter) + ('a' + 'b') + 1 + 2);
            var text = new StringBuilder().Append(1.5f).Append('x', 2).Insert(0, ">").Replace("x", "yz");
            text.Length--; text[0] = '<';
            Console.WriteLine(text + " " + text.Length + Encoding.ASCII.GetString(Encoding.UTF8.GetBytes("hi")) + Max(1, 2L) + Round(PI, 2));
            int? some = 3, none = null;
            Console.WriteLine($"{some + none}|{some * 2,4}|{none ?? -1:D2}|{some > none}|{none == null}|{some.GetValueOrDefault()}|{none.ToString()}|{(none & 1) | 2}|{some++}{some}");
            bool? unknown = null;
            Console.WriteLine($"{unknown & false}|{unknown | false}|{!unknown}|{new Table { ["k"] = null }["k"]?.Length ?? 0}|{new[] { 1 }?[0]}");
            Console.WriteLine(Width(1) + Width(1u) + Width('c') + Width(1UL) + Width((byte)1) + (true ? 1 : 2.5) + (-2147483648).GetType().Name + (-1u).GetType().Name);
            object a = 1, b = 1, word = "ab";
            Console.WriteLine((a == b) + " " + a.Equals(b) + Equals(a, 1L) + ((string)word == "a" + "b") + (a is int) + (a as long? == null) + (word as string) + (int?)a);
            Console.WriteLine(1m / 3 + " " + 2.50m * 2 + " " + (decimal)0.1f + " " + (int)-2.7m + " " + 7m % 2.5m + " " + decimal.Round(2.345m, 2));
            var time = new DateTime(2020, 1, 31, 1, 2, 3).AddMonths(1) + TimeSpan.FromMinutes(1.5);
            TimeSpan? gap = time - new DateTime(2020, 2, 1);
            Console.WriteLine(time.ToString("yyyy-MM-dd HH:mm:ss") + " " + gap + " " + (gap > TimeSpan.Zero) + (gap + gap).Value.TotalHours + time.DayOfWeek);
            Console.WriteLine(System.Xml.XmlConvert.ToString(gap.Value) + System.Xml.XmlConvert.ToString(TimeSpan.Zero) + 7.GetHashCode() + 1.5.GetHashCode() + (1L << 40).GetHashCode());
            Console.WriteLine(new[] { 'o', 'k' });
        }
    }
}
