using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;

namespace Cases.Inheritance
{
    interface IShape { double Area { get; } string Describe(); }
    interface INamed : IShape { string Name { get; set; } }

    abstract class Shape : INamed
    {
        static int made;
        protected readonly string tag = Note("field of Shape");
        static Shape() { Console.WriteLine("static Shape"); }
        protected Shape(string name) { Name = name; made++; Console.WriteLine("ctor Shape " + Area); }
        public static int Made { get { return made; } }
        public string Name { get; set; }
        public abstract double Area { get; }
        public virtual string Describe() { return Name + " of " + Area; }
        public string Plain() { return "shape"; }
        protected static string Note(string text) { Console.WriteLine(text); return text; }
        public override string ToString() { return "<" + base.ToString() + ">"; }
    }

    class Square : Shape
    {
        new readonly string tag = Note("field of Square");
        readonly int side = 2;
        public Square() : this(3) { Console.WriteLine("ctor Square()"); }
        public Square(int side, string name = "square") : base(name) { this.side = side; }
        public override double Area { get { return side * side; } }
        public override string Describe() { return base.Describe() + "! " + tag + ", " + base.tag; }
        public new string Plain() { return "square"; }
    }

    class Tile : Square, IShape
    {
        public Tile() : base(name: "tile", side: 1) { }
        string IShape.Describe() { return "explicit"; }
        public new virtual string Describe() { return "hidden"; }
    }

    sealed class Mosaic : Tile { public override string Describe() { return "mosaic"; } }

    class Outer
    {
        const int Limit = Inner.Step * 2;
        public class Inner { public const int Step = 4; public int Twice() { return Limit; } }
        public enum Mode { A, B }
    }

    static class Program
    {
        static string Pick(Shape shape) { return "Shape"; }
        static string Pick(Square shape) { return "Square"; }
        static string Pick(object shape) { return "object"; }

        public static void Main()
        {
            Shape shape = new Square();
            Console.WriteLine(shape.Describe() + " " + shape.Plain() + " " + ((Square)shape).Plain() + " " + shape);
            var mosaic = new Mosaic();
            Console.WriteLine("{0} {1} {2}", mosaic.Describe(), ((Shape)mosaic).Describe(), ((IShape)mosaic).Describe());
            Console.WriteLine(Pick(shape) + Pick(mosaic) + Pick((IShape)shape) + Pick(null) + Shape.Made);
            object any = mosaic;
            Console.WriteLine("{0} {1} {2} {3}", any is IShape, any is Tile, shape is Tile, (shape as Tile) == null);
            Console.WriteLine(any.GetType().Name + " " + shape.GetType().FullName + " " + (shape.GetType() == typeof(Square)));
            INamed named = (INamed)any;
            named.Name += "s";
            Console.WriteLine(named.Name + " " + named.Area + " " + named.Equals(any) + " " + (any == (object)mosaic));
            try { Console.WriteLine((Tile)shape); } catch (InvalidCastException error) { Console.WriteLine(error.Message); }
            Console.WriteLine(new Outer.Inner().Twice() + " " + Outer.Mode.B + " " + new Outer.Inner());
            IEnumerable<Shape> shapes = new List<Square> { (Square)shape, mosaic };
            Console.WriteLine(string.Join(";", shapes.OfType<Tile>().Select(each => each.Name)) + shapes.Sum(each => each.Area));
        }
    }
}
