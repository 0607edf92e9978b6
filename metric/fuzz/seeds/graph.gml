graph [
 directed 0
 node [ id 0 label "Zürich &amp; Co" Latitude 47.4 Longitude 8.5 ]
 node [ id 1 label "Bern" Latitude 46.9 Longitude 7.4 ]
 node [ id 2 graphics [ x 1 y 2 ] ]
 edge [ source 0 target 1 ]
 edge [ source 1 target 2 LinkSpeed "1" ]
]
