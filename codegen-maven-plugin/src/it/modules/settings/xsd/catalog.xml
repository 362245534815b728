<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <system systemId="https://schemas.invalid/units.xsd" uri="copies/units.xsd"/>
</catalog>
