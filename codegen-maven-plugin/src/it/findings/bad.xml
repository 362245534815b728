<Tree>
  <Node><Weight>4,50</Weight></Node>
</Tree>
