package patina.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import patina.embed.Choice;
import patina.embed.Model;
import patina.embed.Patina;
import patina.embed.Plan;
import patina.embed.Reconstruction;
import patina.embed.Reconstructor;
import patina.embed.WhitenedProblem;
import patina.engine.Tensors;
import patina.engine.Torch;
import patina.experiments.Benchmark;
import patina.experiments.Simulator;
import patina.experiments.Workbench;
import patina.options.ScanOptions;
import patina.spi.FloatArray;
import patina.spi.Monitor;
import patina.spi.Setup;

/** The Python package's calls on models, whose arrays arrive with one leading axis. */
record ModelCalls(Session session, Monitor monitor, Handles handles) {
    static final Command MODEL = Calls.taking(
            "model", "evaluate", 1, Flag.of(List.of(Flag.GEOMETRY, Flag.COMPONENTS), Flag.PLAN, Flag.POSITION));
    static final Command SIMULATE =
            Calls.taking("simulate", "simulate", 0, List.of(Flag.FORWARD, Flag.SET, Flag.SNR, Flag.NOISE, Flag.SEED));
    static final Command SOLVE = Calls.taking("solve", "reconstruct", 0, Flag.COMPONENTS);

    private record Opened(Model model, LastBuilt<Simulator> simulator, LastBuilt<Reconstructor> solver) {
        void close() {
            simulator.forget();
            solver.forget();
            model.close();
        }
    }

    /** Makes the model of a plan, of a data set that the operand names, or of the flags alone. */
    Message open(Message request) throws IOException {
        Patina patina = session.patina();
        Arguments flags = request.flags(MODEL);
        ScanOptions options = request.options(flags);
        Choice choice = flags.choice(Arguments.AUTO);
        Optional<Plan> plan = request.plan(flags, patina);
        Workbench bench = session.bench(flags, monitor);
        Optional<Setup> known =
                flags.operands().stream().findFirst().map(file -> Benchmark.setupOf(bench, Path.of(file)));
        Model model = plan.isPresent()
                ? patina.model(plan.get(), options, choice, monitor)
                : patina.model(known, options, choice, monitor);
        try {
            // An operator that was named and cannot serve is refused now, and not in the middle of training.
            if (flags.has(Flag.FORWARD) || flags.has(Flag.SET)) {
                model.forward(FloatArray.zeros(model.setup().grid().shape()).values());
            }
            if (flags.has(Flag.INVERSE)) {
                model.inverse(FloatArray.zeros(model.setup().dataShape()).values());
            }
            Opened opened = new Opened(model, new LastBuilt<>(Simulator::close), new LastBuilt<>(Reconstructor::close));
            Setup setup = model.setup();
            return handles.add(Message.empty().with("plan", model.plan().json()), opened, opened::close)
                    .with("grid", setup.grid().shape())
                    .with("data", setup.dataShape())
                    .with("pixel", setup.grid().pixel())
                    .with("dt", setup.time().dt())
                    .with("summary", setup.toString());
        } catch (RuntimeException e) {
            model.close();
            throw e;
        }
    }

    /** Applies an operator of a model, or of a whitened problem. */
    FloatArray apply(String operation, Message request) {
        Optional<WhitenedProblem> whitened = handles.find(request, WhitenedProblem.class);
        FloatArray array = request.array();
        if (whitened.isPresent()) {
            return switch (operation) {
                case "forward" -> whitened.get().forward(array);
                case "adjoint" -> whitened.get().adjoint(array);
                case "whiten" -> whitened.get().whiten(array);
                default -> whitened.get().whitenAdjoint(array);
            };
        }
        Model model = handles.get(request, Opened.class).model;
        int[] images = Tensors.batch(array.size(0), model.setup().grid().shape());
        int[] data = Tensors.batch(array.size(0), model.setup().dataShape());
        return switch (operation) {
            case "forward" -> FloatArray.of(model.forward(array.values()), data);
            case "adjoint" -> FloatArray.of(model.adjoint(array.values()), images);
            case "inverse" -> FloatArray.of(model.inverse(array.values()), images);
            default -> FloatArray.of(model.inverseAdjoint(array.values()), data);
        };
    }

    Message answer(String operation, Message request) throws IOException {
        Opened opened = handles.get(request, Opened.class);
        return switch (operation) {
            case "simulate" -> simulate(opened, request);
            case "solve" -> solve(opened, request);
            default -> {
                WhitenedProblem whitened = opened.model.whitened();
                int[] shape = whitened.data().shape();
                yield handles.add(Message.empty(), whitened, whitened::close).with("data", shape);
            }
        };
    }

    private Message simulate(Opened opened, Message request) throws IOException {
        Arguments flags = request.flags(SIMULATE);
        UnaryOperator<FloatArray> noise = SimulateCommand.noise(flags);
        Workbench bench = session.bench(flags, monitor);
        Simulator simulator = opened.simulator.get(
                flags,
                List.of(Flag.SNR, Flag.NOISE, Flag.SEED),
                () -> new Simulator(bench, opened.model.setup(), flags.choice()));
        List<FloatArray> images = request.frames();
        List<FloatArray> data = new ArrayList<>();
        while (data.size() < images.size()) {
            monitor.progress("Simulating", data.size(), images.size());
            data.addAll(simulator.record(
                    images.subList(data.size(), Math.min(images.size(), data.size() + Torch.threads())), noise));
        }
        return Message.of(FloatArray.stack(data));
    }

    private Message solve(Opened opened, Message request) {
        Arguments flags = request.flags(SOLVE);
        Reconstructor solver =
                opened.solver.get(flags, List.of(), () -> opened.model.reconstructor(flags.choice(Arguments.AUTO)));
        Reconstruction result = solver.reconstruct(request.array().values(), (iteration, limit) -> {
            monitor.progress("Reconstructing", iteration, limit);
            return true;
        });
        result.notes().forEach(monitor::note);
        return ScanCalls.image(result);
    }
}
