using System;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Rounding
{
    // What the differential test found.
    static class Program
    {
        public static void Main()
        {
            ulong unsigned = 9223372586610589697;
            long signed = -4611686293305294849;
            Console.WriteLine((float)unsigned + " " + (float)signed);
            decimal zero = 0, small = -1.5m, large = 7922816251426433759354395033m;
            Console.WriteLine("{0} {1} {2} {3}", 1 / (double)-zero, 1 / (double)(zero * small), 1 / (double)(small + 1.5m), -zero);
            Console.WriteLine("{0} {1} {2}", 0.00m * small, 0.00m * large, (double)(large / 7));
        }
    }
}
