using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using TwoStage.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };

// Work may be anywhere, even waiting for input, so a signal ends the process itself once the unfinished files are gone.
void Stop(PosixSignalContext signal)
{
    OutputFile.Abandon();
    errors.Write("\nStopped.\n");
    signal.Cancel = true;
    Environment.Exit(1);
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(
    args,
    new Terminal(Console.OpenStandardInput, new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16), errors, () =>
        !Console.IsErrorRedirected
    )
);
