using Bonsai;
using Bonsai.Harp;
using Harp.ChoiceBox;
using System;
using System.ComponentModel;
using System.Reactive.Linq;

[Combinator]
[Description("Gives the wheel's speed in counts a second, on the board's own clock.")]
[WorkflowElementCategory(ElementCategory.Transform)]
public class WheelSpeed
{
    [Description("How many readings each speed is measured over.")]
    public int Readings { get; set; }

    public IObservable<double> Process(IObservable<HarpMessage> source)
    {
        return source
            .Where(Wheel.Address, MessageType.Event)
            .Select(message => Wheel.GetTimestampedPayload(message))
            .Buffer(Readings)
            .Where(readings => readings.Count > 1)
            .Select(readings =>
            {
                var first = readings[0];
                var last = readings[readings.Count - 1];
                // The counter has 16 bits, and wraps.
                var counts = (short)(last.Value.Position - first.Value.Position);
                return counts / (last.Seconds - first.Seconds);
            });
    }
}
