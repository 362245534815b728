<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:example:statements:1">
  <Sent>2026-03-03T22:00:00Z</Sent>
  <Statement>
    <Id>S-3</Id>
    <Account>0042</Account>
    <Entry>
      <Amount currency="EUR">-600.00</Amount>
      <Booked><Date>2026-03-03</Date></Booked>
      <Text>Rent</Text>
    </Entry>
    <Entry>
      <Amount currency="EUR">12.5O</Amount>
      <Booked><Date>2026-03-03</Date></Booked>
      <Text>Interest</Text>
    </Entry>
  </Statement>
</Document>
