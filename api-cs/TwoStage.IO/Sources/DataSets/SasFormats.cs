using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>What SAS's names of formats, and its numbers of encodings, mean.</summary>
internal static partial class SasFormats
{
    private static readonly DateTime Epoch = new(1960, 1, 1);

    /// <summary>A date is days since 1960, and a date-time seconds. Only a variable's format says that it is either.</summary>
    public static Func<double, string>? DatesOf(string format) =>
        format.ToUpperInvariant().TrimEnd("0123456789. ".ToCharArray()) is not [_, ..] name ? null
        : DateTimes().IsMatch(name) ? Variable.DatesSince(Epoch, 1)
        : Dates().IsMatch(name) ? Variable.DatesSince(Epoch, 86400)
        : null;

    /// <summary>The name of a data set's encoding; null if it states none. Files that say Latin-1 often hold Windows' letters too.</summary>
    public static string? EncodingOf(int code) =>
        code switch
        {
            0 or 28 or 204 => null,
            20 => "utf-8",
            29 => "cp1252",
            >= 30 and <= 37 => $"iso-8859-{Format.Exact(code - 28)}",
            39 or 51 => "cp874",
            40 => "iso-8859-15",
            >= 60 and <= 68 => $"cp{Format.Exact(1190 + code)}",
            118 or 123 => "cp950",
            125 or 126 => "cp936",
            134 => "euc-jp",
            136 or 138 => "cp932",
            140 or 141 => "cp949",
            205 => "gb18030",
            _ => $"SAS's number {Format.Exact(code)}",
        };

    // Three letters before DF name a language, as in EURDFDT or DEUDFDE.
    [GeneratedRegex(
        "^(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC|WEEKV)|(E|B|IS|ND)8601(D[NTXZ]|LX)|NLDATM[A-Z]*|[A-Z]{3}DFDT|JDATE(T|TM)|JNENGOTW?)$"
    )]
    private static partial Regex DateTimes();

    [GeneratedRegex(
        "^(DATE|DAY|DOWNAME|JULDAY|JULIAN|PDJUL[GI]|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|WEEKDAY|WEEK[UVW]|YYWEEK[UVW]|(WEEK|WORD)DAT[EX]"
            + "|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYQZ|(E|B|IS|ND)8601DA|NLDATE[A-Z]*|[A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)"
            + "|MINGUO|NENGO|JNENGO|JDATE[A-Z]*|HDATE|HEBDATE)$"
    )]
    private static partial Regex Dates();
}
