using System.Text.RegularExpressions;

namespace TwoStage.IO;

/// <summary>SAS stores a date as days since 1960, and a date-time as seconds. Only a variable's format says that it is either.</summary>
internal static partial class SasFormats
{
    /// <summary>The days in one unit of a variable with this format; 0 unless it is a date or a date-time.</summary>
    public static double DaysPerUnit(string format)
    {
        var name = format.ToUpperInvariant().TrimEnd("0123456789. ".ToCharArray());
        return DateTimes().IsMatch(name) ? 1.0 / 86400
            : Dates().IsMatch(name) ? 1
            : 0;
    }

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
