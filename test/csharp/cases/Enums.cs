using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Enums
{
    [Flags]
    enum Ports : byte { None = 0, Left = 1, Right = 1 << 1, Centre = 4, Sides = Left | Right }
    enum Phase { Wait = -1, Cue, Go = 5, Done }

    static class Program
    {
        const Phase First = Phase.Cue;

        static string Name(Phase? phase)
        {
            switch (phase)
            {
                case null: return "none";
                case First: goto case Phase.Go;
                case Phase.Go: return "active";
                case Phase.Done: goto default;
                default: return "idle";
            }
        }

        public static void Main()
        {
            var ports = Ports.Left | Ports.Centre;
            ports ^= Ports.Right;
            ports &= ~Ports.Left;
            Console.WriteLine("{0} {1} {2} {3} {4}", ports, (Ports)3, (Ports)8, ports.HasFlag(Ports.Right), (ports & Ports.Left) == 0);
            var phase = Phase.Go;
            phase++;
            Console.WriteLine("{0} {1} {2} {3:D} {4}", phase, phase - Phase.Wait, phase + 1, phase, (int)~Ports.Left);
            Console.WriteLine(Name(null) + Name(Phase.Cue) + Name(phase) + default(Phase) + (phase > Phase.Go) + phase.CompareTo(Phase.Go));
            foreach (Phase each in Enum.GetValues(typeof(Phase))) Console.Write(each + "=" + (int)each + " ");
            Console.WriteLine(Enum.GetValues(typeof(Ports)).Cast<Ports>().Last() + " " + ((Phase[])Enum.GetValues(typeof(Phase))).Length);
            Phase read;
            Console.WriteLine((Ports)Enum.Parse(typeof(Ports), "left, centre", true) + " " + Enum.TryParse("Go", out read) + read + Enum.TryParse("go", out read) + read);
            object boxed = phase;
            Console.WriteLine((int)boxed + " " + boxed.Equals(Phase.Done) + boxed.Equals(6) + Enum.IsDefined(typeof(Phase), 2) + Convert.ToInt32(phase));
        }
    }
}
