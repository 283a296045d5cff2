package patina.testkit;

import patina.engine.Operators;
import patina.spi.ForwardModel;
import patina.spi.ForwardModelProvider;
import patina.spi.LinearOperator;
import patina.spi.Setup;

/** The contract of a {@link ForwardModel}. */
public abstract class ForwardModelContract extends OperatorContract {
    /** For subclasses. */
    protected ForwardModelContract() {}

    @Override
    protected abstract ForwardModelProvider provider();

    @Override
    int[] inputShape(Setup setup) {
        return setup.grid().shape();
    }

    @Override
    int[] outputShape(Setup setup) {
        return setup.dataShape();
    }

    @Override
    LinearOperator hosted(TestContext context) {
        return Operators.forward(provider().create(context), context.setup(), context.manager());
    }
}
