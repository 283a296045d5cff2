package example.stages;

import patina.spi.FloatArray;
import patina.spi.PriorProvider;
import patina.testkit.PriorContract;

class SparseTest extends PriorContract {
    @Override
    protected PriorProvider provider() {
        return new Sparse();
    }

    @Override
    protected FloatArray favoured() {
        return FloatArray.generate(i -> i % 97 == 0 ? 1 : 0, 20, 24);
    }
}
