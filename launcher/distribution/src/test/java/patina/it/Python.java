package patina.it;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Debian's Python. It forks for each program, since importing the libraries takes longer than most programs do. */
final class Python {
    private static final String FORKING =
            """
            import os, sys
            try:
                import numpy, h5py, scipy.io
            except ModuleNotFoundError:
                pass  # A program that needs one says so itself.
            while folder := sys.stdin.buffer.readline().rstrip(b"\\n"):
                program, said = (sys.stdin.buffer.readline().rstrip(b"\\n") for line in range(2))
                if child := os.fork():
                    print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
                else:
                    os.chdir(folder)
                    os.dup2(os.open(said, os.O_WRONLY), 1)
                    os.dup2(1, 2)
                    exec(open(program, encoding="utf-8").read(), {"__name__": "__main__"})
                    break
            """;

    private static Writer requests;
    private static BufferedReader answers;

    private Python() {}

    /** Runs a program in a folder. All that it prints is the result's {@code err}. */
    static synchronized Cli.Result run(String program, Path folder) throws IOException {
        if (requests == null) {
            Process process = new ProcessBuilder(Cli.PYTHON, "-c", FORKING)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            requests = process.outputWriter(StandardCharsets.UTF_8);
            answers = process.inputReader(StandardCharsets.UTF_8);
        }
        Path text = Files.writeString(Files.createTempFile("patina-", ".py"), program);
        Path said = Files.createTempFile("patina-", ".txt");
        try {
            requests.write(folder + "\n" + text + "\n" + said + "\n");
            requests.flush();
            return new Cli.Result(Integer.parseInt(answers.readLine()), "", Files.readString(said));
        } finally {
            Files.delete(text);
            Files.delete(said);
        }
    }
}
