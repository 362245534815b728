<?xml version="1.0" encoding="UTF-8"?>
<Orders xmlns="urn:warm-up">
  <Order id="1">
    <Placed>2026-03-02T10:00:00+01:00</Placed>
    <Due>2026-03-09</Due>
    <Paid>true</Paid>
    <Weight>1.5</Weight>
    <Price currency="EUR">4.50</Price>
    <Note>Tea &amp; crêpes</Note>
  </Order>
  <Order id="2">
    <Placed>2026-03-02T11:00:00</Placed>
    <Due>2026-03-09</Due>
    <Paid>false</Paid>
    <Price>12</Price>
  </Order>
</Orders>
