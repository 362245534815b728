<Feed station="weir">
  <Reading>
    <Taken>2026-01-15T12:00:00</Taken>
    <Serial>007</Serial>
    <Level>1.25</Level>
    <Flow unit=" l/s ">40</Flow>
    <Debug>left out</Debug>
    <Battery>low</Battery>
  </Reading>
</Feed>
