package dev.xsdtable.benchmarks.contender;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import javax.xml.bind.annotation.XmlAccessType;
import javax.xml.bind.annotation.XmlAccessorType;
import javax.xml.bind.annotation.XmlAttribute;
import javax.xml.bind.annotation.XmlRootElement;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.FileIO;
import org.apache.beam.sdk.io.xml.XmlIO;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.jspecify.annotations.Nullable;

/** Beam's XmlIO on the direct runner with its checks off. Timestamps stay text, to its gain. */
final class BeamPass implements Pass {
  private static final AtomicLong ROWS = new AtomicLong();

  @Override
  public long run(Path folder) {
    DirectOptions options = PipelineOptionsFactory.as(DirectOptions.class);
    options.setTargetParallelism(1);
    options.setEnforceEncodability(false);
    options.setEnforceImmutability(false);
    Pipeline pipeline = Pipeline.create(options);
    pipeline
        .apply(FileIO.match().filepattern(folder.resolve("*.xml").toString()))
        .apply(FileIO.readMatches())
        // Unlike read(), this cuts no file under 64 MB: a cut in non-ASCII text can repeat a
        // record.
        .apply(
            XmlIO.<Order>readFiles()
                .withRootElement("Orders")
                .withRecordElement("Order")
                .withRecordClass(Order.class))
        .apply(ParDo.of(new Count()));
    ROWS.set(0);
    pipeline.run().waitUntilFinish();
    return ROWS.get();
  }

  static final class Count extends DoFn<Order, Void> {
    private static final long serialVersionUID = 1L;

    @ProcessElement
    public void count() {
      ROWS.incrementAndGet();
    }
  }

  @XmlRootElement(name = "Order")
  @XmlAccessorType(XmlAccessType.FIELD)
  static final class Order {
    @Nullable String CustomerID;
    int EmployeeID;
    @Nullable String OrderDate;
    @Nullable String RequiredDate;
    @Nullable Shipment ShipInfo;
  }

  @XmlAccessorType(XmlAccessType.FIELD)
  static final class Shipment {
    int ShipVia;
    @Nullable BigDecimal Freight;
    @Nullable String ShipName;
    @Nullable String ShipAddress;
    @Nullable String ShipCity;
    @Nullable String ShipRegion;
    @Nullable String ShipPostalCode;
    @Nullable String ShipCountry;
    @XmlAttribute @Nullable String ShippedDate;
  }
}
