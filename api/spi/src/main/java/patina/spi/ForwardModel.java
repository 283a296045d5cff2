package patina.spi;

import org.osgi.annotation.versioning.ConsumerType;

/** The operator A, from initial pressure {@code [batch, image axes]} to data {@code [batch, time, sensor axes]}. */
@ConsumerType
public interface ForwardModel extends LinearOperator {}
