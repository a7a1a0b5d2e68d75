title: A synthetic sea
