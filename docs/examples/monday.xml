<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:example:statements:1">
  <Sent>2026-03-02T22:00:00Z</Sent>
  <Statement>
    <Id>S-1</Id>
    <Account>0042</Account>
    <Entry>
      <Amount currency="EUR">250.00</Amount>
      <Booked><Date>2026-03-02</Date></Booked>
      <Text>Invoice 17</Text>
    </Entry>
    <Entry>
      <Amount currency="EUR">-19.90</Amount>
      <Booked><DateTime>2026-03-02T14:05:00Z</DateTime></Booked>
    </Entry>
  </Statement>
  <Statement>
    <Id>S-2</Id>
    <Account>0077</Account>
    <Entry>
      <Amount currency="EUR">80.00</Amount>
      <Booked><Date>2026-03-02</Date></Booked>
      <Text>Refund</Text>
    </Entry>
  </Statement>
</Document>
