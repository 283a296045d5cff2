package patina.testkit;

import patina.engine.Operators;
import patina.spi.Inverse;
import patina.spi.InverseProvider;
import patina.spi.LinearOperator;
import patina.spi.Setup;

/** The contract of an {@link Inverse}. */
public abstract class InverseContract extends OperatorContract {
    /** For subclasses. */
    protected InverseContract() {}

    @Override
    protected abstract InverseProvider provider();

    @Override
    int[] inputShape(Setup setup) {
        return setup.dataShape();
    }

    @Override
    int[] outputShape(Setup setup) {
        return setup.grid().shape();
    }

    @Override
    LinearOperator hosted(TestContext context) {
        return Operators.inverse(provider().create(context), context.setup(), context.manager());
    }
}
