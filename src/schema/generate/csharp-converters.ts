import { GENERIC, SYSTEM, TEXT_JSON } from './csharp-syntax.js';

const OPTIONS = `${TEXT_JSON}.JsonSerializerOptions`;
const SERIALIZER = `${TEXT_JSON}.JsonSerializer`;
const ELEMENT = `${TEXT_JSON}.JsonElement`;
const CONVERTER = `${TEXT_JSON}.Serialization.JsonConverter`;
const REFLECTION = `${SYSTEM}.Reflection`;
const INVARIANT = `${SYSTEM}.Globalization.CultureInfo.InvariantCulture`;
const READ = `(ref ${TEXT_JSON}.Utf8JsonReader reader, ${SYSTEM}.Type type, ${OPTIONS} options)`;
const write = (type: string): string => `(${TEXT_JSON}.Utf8JsonWriter writer, ${type} value, ${OPTIONS} options)`;

const VALUES = `/// <summary>Reads integers, dates and durations in every form that JSON Schema allows, also in collections.</summary>
internal class Values_<T> : ${CONVERTER}<T>
{
    readonly ${SYSTEM}.Runtime.CompilerServices.ConditionalWeakTable<${OPTIONS}, ${OPTIONS}> extended = new();

    protected virtual bool IsIso => true;

    public T Parse(string json) => ${SERIALIZER}.Deserialize<T>(json, Extend(${OPTIONS}.Default))!;

    public override T? Read${READ} =>
        ${SERIALIZER}.Deserialize<T>(ref reader, Extend(options));

    public override void Write${write('T')} =>
        ${SERIALIZER}.Serialize(writer, value, Extend(options));

    ${OPTIONS} Extend(${OPTIONS} options) => extended.GetValue(options, given => new(given)
    {
        Converters =
        {
            new Integer_<byte>(), new Integer_<int>(), new Integer_<long>(), new Integer_<ulong>(),
            new Integer_<${SYSTEM}.Numerics.BigInteger>(), new Moment_(), new Duration_(IsIso),
        },
    });
}

/// <summary>The same, but it writes a duration as .NET does and not as ISO 8601.</summary>
internal sealed class TimeSpanValues_<T> : Values_<T>
{
    protected override bool IsIso => false;
}

/// <summary>To JSON Schema, 3.0 and 1e3 are integers.</summary>
internal sealed class Integer_<T> : ${CONVERTER}<T> where T : struct, ${SYSTEM}.Numerics.IBinaryInteger<T>
{
    public override T Read${READ} =>
        T.TryParse(${ELEMENT}.ParseValue(ref reader).GetRawText(), ${SYSTEM}.Globalization.NumberStyles.Float, ${INVARIANT}, out var value)
            ? value
            : throw new ${TEXT_JSON}.JsonException();

    public override void Write${write('T')} =>
        ${SERIALIZER}.Serialize(writer, ${SERIALIZER}.Deserialize<${ELEMENT}>(value.ToString(null, ${INVARIANT})));
}

internal sealed class Moment_ : ${CONVERTER}<${SYSTEM}.DateTimeOffset>
{
    public override ${SYSTEM}.DateTimeOffset Read${READ} =>
        ${SYSTEM}.DateTimeOffset.TryParse(reader.GetString()?.ToUpperInvariant(), ${INVARIANT}, out var value)
            ? value
            : throw new ${TEXT_JSON}.JsonException();

    public override void Write${write(`${SYSTEM}.DateTimeOffset`)} => writer.WriteStringValue(value);
}

internal sealed class Duration_(bool isIso) : ${CONVERTER}<${SYSTEM}.TimeSpan>
{
    public override ${SYSTEM}.TimeSpan Read${READ}
    {
        // XmlConvert knows no weeks.
        var text = ${SYSTEM}.Text.RegularExpressions.Regex.Replace(reader.GetString() ?? "", @"(\\d+)W(?:(\\d+)D)?",
            weeks => $"{7 * long.Parse(weeks.Groups[1].Value) + long.Parse("0" + weeks.Groups[2].Value)}D");
        try
        {
            return text.Contains('P') ? ${SYSTEM}.Xml.XmlConvert.ToTimeSpan(text) : ${SYSTEM}.TimeSpan.Parse(text, ${INVARIANT});
        }
        catch (${SYSTEM}.OverflowException cause)
        {
            throw new ${TEXT_JSON}.JsonException(null, cause);
        }
    }

    public override void Write${write(`${SYSTEM}.TimeSpan`)} =>
        writer.WriteStringValue(isIso ? ${SYSTEM}.Xml.XmlConvert.ToString(value) : value.ToString());
}`;

const ENUMS = `/// <summary>An enum member's value in documents, as JSON.</summary>
[${SYSTEM}.AttributeUsage(${SYSTEM}.AttributeTargets.Field)]
internal sealed class Json_(string json) : ${SYSTEM}.Attribute
{
    public ${ELEMENT} Value { get; } = ${SERIALIZER}.Deserialize<${ELEMENT}>(json);
}

/// <summary>An integer enum has no such values, and takes any number, as flags need.</summary>
internal sealed class Enum_<T> : ${CONVERTER}<T> where T : struct, ${SYSTEM}.Enum
{
    readonly ${GENERIC}.Dictionary<T, ${ELEMENT}> values = new();

    public Enum_()
    {
        foreach (var field in typeof(T).GetFields())
            if (${REFLECTION}.CustomAttributeExtensions.GetCustomAttribute<Json_>(field) is { } json) values[(T)field.GetValue(null)!] = json.Value;
    }

    public override T Read${READ}
    {
        var given = ${ELEMENT}.ParseValue(ref reader);
        if (values.Count == 0 && given.GetDecimal() is var number && decimal.IsInteger(number)) return (T)${SYSTEM}.Enum.ToObject(typeof(T), (long)number);
        foreach (var (member, json) in values)
            if (${ELEMENT}.DeepEquals(json, given)) return member;
        throw new ${TEXT_JSON}.JsonException();
    }

    public override void Write${write('T')}
    {
        if (values.TryGetValue(value, out var json)) json.WriteTo(writer);
        else writer.WriteNumberValue(${SYSTEM}.Convert.ToInt64(value));
    }

    public override T ReadAsPropertyName${READ}
    {
        foreach (var (member, json) in values)
            if (json.ToString() == reader.GetString()) return member;
        throw new ${TEXT_JSON}.JsonException();
    }

    public override void WriteAsPropertyName${write('T')} =>
        writer.WritePropertyName(values[value].ToString());
}`;

const UNIONS = `/// <summary>A class that an object may be, and the values of each tag that say so, as JSON.</summary>
[${SYSTEM}.AttributeUsage(${SYSTEM}.AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
internal sealed class Member_(${SYSTEM}.Type type, string tags) : ${SYSTEM}.Attribute
{
    readonly ${GENERIC}.Dictionary<string, ${ELEMENT}[]> tags = ${SERIALIZER}.Deserialize<${GENERIC}.Dictionary<string, ${ELEMENT}[]>>(tags)!;

    public ${SYSTEM}.Type Type => type;

    /// <summary>How many of its tags the object has, or -1 if it has another class's.</summary>
    public int TagsIn(${ELEMENT} given)
    {
        var count = 0;
        foreach (var (key, values) in tags)
        {
            if (!given.TryGetProperty(key, out var tag)) continue;
            if (!${SYSTEM}.Array.Exists(values, value => ${ELEMENT}.DeepEquals(value, tag))) return -1;
            count++;
        }
        return count;
    }
}

/// <summary>Picks a class by its tags. A base's own Plain_ stands for it, or this would call itself.</summary>
internal sealed class Union_<T> : ${CONVERTER}<T>
{
    readonly Member_[] members = (Member_[])typeof(T).GetCustomAttributes(typeof(Member_), false);

    public override T? Read${READ}
    {
        var given = ${ELEMENT}.ParseValue(ref reader);
        if (given.ValueKind != ${TEXT_JSON}.JsonValueKind.Object) throw new ${TEXT_JSON}.JsonException();
        var (best, bestFit) = (typeof(T), (Tags: 0, Keys: typeof(T).IsAbstract ? -1 : int.MaxValue));
        foreach (var member in members)
        {
            var tags = member.TagsIn(given);
            if (tags < bestFit.Tags) continue;
            // Where a tag is left out, the keys decide.
            var fit = (tags, KeysIn(given, PlainOf(member.Type), options));
            if (fit.CompareTo(bestFit) > 0) (best, bestFit) = (member.Type, fit);
        }
        if (best.IsAbstract) throw new ${TEXT_JSON}.JsonException($"The object has the tag of no kind of {best.Name}.");
        return (T)Copy(${SERIALIZER}.Deserialize(given, PlainOf(best), options)!, best);
    }

    public override void Write${write('T')}
    {
        var plain = PlainOf(value!.GetType());
        ${SERIALIZER}.Serialize(writer, Copy(value, plain), plain, options);
    }

    static ${SYSTEM}.Type PlainOf(${SYSTEM}.Type type) => type.GetNestedType("Plain_", ${REFLECTION}.BindingFlags.NonPublic) ?? type;

    /// <summary>How many of the object's keys the class has, or -1 if one that it requires is missing.</summary>
    static int KeysIn(${ELEMENT} given, ${SYSTEM}.Type type, ${OPTIONS} options)
    {
        var count = 0;
        foreach (var property in options.GetTypeInfo(type).Properties)
        {
            if (given.TryGetProperty(property.Name, out _)) count++;
            else if (property.IsRequired) return -1;
        }
        return count;
    }

    static object Copy(object value, ${SYSTEM}.Type type)
    {
        if (value.GetType() == type) return value;
        var copy = ${SYSTEM}.Activator.CreateInstance(type)!;
        foreach (var property in (type.IsInstanceOfType(value) ? type : value.GetType()).GetProperties())
            if (property.CanRead && property.CanWrite) property.SetValue(copy, property.GetValue(value));
        return copy;
    }
}`;

/** The converters that the code names. */
export function convertersFor(code: string): string[][] {
  const used = [
    [/\b(TimeSpan)?Values_</, VALUES],
    [/\bEnum_</, ENUMS],
    [/\bUnion_</, UNIONS],
  ] as const;
  return used.flatMap(([name, source]) => (name.test(code) ? [source.split('\n')] : []));
}
